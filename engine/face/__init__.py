"""The head: a mesh built in code, its key shapes, and what moves them."""
