"""Reading and writing motion capture."""
