"""What a player can do in a game. Each part plugs into the loop through `base.py`."""
