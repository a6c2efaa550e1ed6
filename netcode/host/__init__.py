"""The authority over all that changes. It is given the time, and knows no sockets."""
