"""Decides which headings are one agent or subject."""
