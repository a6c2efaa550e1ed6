"""Who gets which chunk from whom. It is given the time and random numbers, and knows no sockets."""
