"""Writes fixes, links and identifiers back into MARC records."""
