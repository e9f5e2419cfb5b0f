"""The search index and the sorted lists."""
