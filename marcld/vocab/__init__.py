"""Namespaces and code lists: relators, languages, countries, scripts."""
