"""Bytes to records and back: detection, readers, writers, harvesting."""
