"""Being in a building: its floors, doors and lifts."""
