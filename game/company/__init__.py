"""Playing together: the other players, chat, markers and paint."""
