"""The pages for cataloguers."""
