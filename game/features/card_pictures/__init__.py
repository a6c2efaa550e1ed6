"""The picture and the map that a script may put on a card."""
