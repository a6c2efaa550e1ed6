"""What the guide knows and says: scripts, the graph of them, facts and routes."""
