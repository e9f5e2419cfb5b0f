"""Reads what a record says about its work."""
