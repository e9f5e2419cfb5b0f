"""One record's triples. Pure: no input or output."""
