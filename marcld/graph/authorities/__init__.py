"""Ties headings to the library's own authorities, and decides which of those are published."""
