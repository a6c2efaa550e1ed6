"""The engine: everything between a seed and a picture, with no application logic."""
