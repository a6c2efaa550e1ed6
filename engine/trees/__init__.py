"""Trees of Ball B-Spline curves, which bend in the wind."""
