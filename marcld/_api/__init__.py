"""The public functions and their results. `marcld/__init__.py` exports them, and the commands call them."""
