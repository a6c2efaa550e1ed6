"""The other players: their avatars, the list of them, and the connection to the host."""
