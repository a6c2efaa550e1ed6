"""Reading the images and models of a pack, for its rules."""
