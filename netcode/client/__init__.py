"""A player's side of a game. It is given the time, and knows no sockets."""
