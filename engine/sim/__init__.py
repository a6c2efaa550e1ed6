"""Movement and collision, on a fixed tick and with no window."""
