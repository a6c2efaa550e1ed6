"""What a player keeps: settings, worlds and notebooks."""
