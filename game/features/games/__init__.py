"""Showing what the host's scripts say: cards, scores, entities and rules."""
