"""Gathers records under works and expressions."""
