"""Asking a passer-by the way."""
