"""Other processes, here or on a Ray cluster, that make parts of the city."""
