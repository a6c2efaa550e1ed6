"""Guides in the running game: their bodies, their voices, and talking to them."""
