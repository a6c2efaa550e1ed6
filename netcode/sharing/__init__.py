"""Passing packs round: the sockets and threads that carry out what `swarm` decides."""
