"""The dedicated server: a host with no window and no player of its own."""
