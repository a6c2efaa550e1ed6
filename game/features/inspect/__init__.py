"""The card about a building."""
