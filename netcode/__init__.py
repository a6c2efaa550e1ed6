"""Playing together: what is sent, who decides, and how it travels. See docs/protocol.md."""
