"""Opening a game: alone, as its host or as a guest."""
