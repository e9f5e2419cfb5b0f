"""Checks a graph against the SHACL shapes."""
