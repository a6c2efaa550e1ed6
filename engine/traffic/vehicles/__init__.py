"""How vehicles look. Meshes have x to the right, y ahead and z up, from the ground."""
