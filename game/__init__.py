"""The application: the command line, the window, input and the HUD."""
