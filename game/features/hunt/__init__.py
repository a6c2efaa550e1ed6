"""Postcard Hunt, as it is seen and played. The host judges it."""
