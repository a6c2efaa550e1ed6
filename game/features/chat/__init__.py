"""Chat: the line to type in, the log, and speech bubbles."""
