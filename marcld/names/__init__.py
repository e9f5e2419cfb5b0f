"""Parses and compares the names of people and bodies."""
