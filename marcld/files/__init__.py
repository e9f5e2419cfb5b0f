"""Safe output, spreadsheets, and the files that people edit."""
