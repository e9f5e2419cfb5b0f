"""Reads authority records, and the numbers by which headings cite them."""
