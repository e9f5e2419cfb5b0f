"""Finds where links lead."""
