"""Long-running programs with no window: the server, tiles, workers and the browser."""
