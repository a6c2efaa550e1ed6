"""What a player can do in a game. Each feature plugs into the loop through `feature.py`."""
