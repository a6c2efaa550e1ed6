"""Other processes, here or on a cluster, that make parts of the city. They share no state."""
