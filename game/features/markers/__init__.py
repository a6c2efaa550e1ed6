"""Markers that players leave in the city."""
