"""Work that needs no running game: maps, surveys, exports and pictures."""
