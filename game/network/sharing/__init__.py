"""Packs that travel: from the host, between the players, and again after each edit."""
