"""What loads in a mod, but is unlikely to do what its author meant."""
