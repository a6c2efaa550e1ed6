"""Serving the city's tiles over HTTP."""
