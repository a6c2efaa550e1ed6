"""The waypoint: its route, and its marker in the city."""
