"""What peers say to each other, and its bytes."""
