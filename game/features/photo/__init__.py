"""Photo mode: a free camera, with nothing over the picture."""
