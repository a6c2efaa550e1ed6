"""The city as a service: tiles over HTTP, and a game that draws them."""
