"""Saved worlds: one SQLite file each, the same for one player and for a server."""
