"""The main menu, the pause menu, and the widgets that they are made of."""
