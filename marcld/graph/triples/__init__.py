"""The triples of each kind of owner."""
