"""The SQLite tables, behind typed queries."""
