"""Fitting a pack to a real map, so that its streets measure alike."""
