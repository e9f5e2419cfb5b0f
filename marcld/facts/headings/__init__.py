"""Reads the headings of a record."""
