"""Questions about places, answered off the frame thread for the map and the waypoint."""
