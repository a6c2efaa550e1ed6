"""A layout and its rules -> the triangles of one square of the city."""
