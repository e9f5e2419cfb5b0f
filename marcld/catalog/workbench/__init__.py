"""What the staff pages work on: rulings that are remembered, and findings by their cause."""
