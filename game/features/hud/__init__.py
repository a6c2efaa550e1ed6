"""What is always over the city: the address, the frame rate, the crosshair and the help."""
