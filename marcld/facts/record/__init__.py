"""A record as the later steps see it: identified, without what is private, and with its 880s paired."""
