"""Making other people's heads talk."""
