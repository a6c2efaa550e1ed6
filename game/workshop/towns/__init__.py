"""Turning an OpenStreetMap extract into a pack with the real town in it."""
