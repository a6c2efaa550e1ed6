"""Messages, host, client and discovery for LAN play belong here. The game is single-player."""
