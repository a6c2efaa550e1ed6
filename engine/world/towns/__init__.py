"""A real town, as a pack stores it and as the layout serves it."""
