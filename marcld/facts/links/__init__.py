"""Reads a record's links, and what lets a link find it."""
