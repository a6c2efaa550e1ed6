"""Reading a face's expression from a camera, a video or a picture."""
