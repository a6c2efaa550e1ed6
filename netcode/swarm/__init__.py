"""Who gets which chunk from whom. It is given the time and the luck, and knows no sockets."""
