"""Emotes, as they are chosen and seen."""
