"""Following edits to the packs in a running game: the player's own, or the host's."""
