"""Making a pack whose streets measure like those of a real map."""
