"""Answers questions about a catalogue's graph."""
