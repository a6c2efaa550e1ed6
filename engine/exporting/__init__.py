"""Meshes of the city -> models that other programs read."""
