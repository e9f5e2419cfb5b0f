"""What is put before a cataloguer, and what the cataloguer rules."""
