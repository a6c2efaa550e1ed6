"""The maps in the game: the small one in the corner, and the full one."""
