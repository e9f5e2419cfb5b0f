"""Text as such: folding, punctuation, romanisation, titles, numbers and years."""
