"""What `export` writes: one model, or a tileset of many."""
