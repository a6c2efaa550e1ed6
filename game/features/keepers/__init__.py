"""The keepers of places, and talking with them."""
