"""Finds the records that describe one edition, from their own facts alone."""
