"""The city on the display, and the player who moves through it."""
