"""Start-up, the main menu, the game loop and the list of features."""
