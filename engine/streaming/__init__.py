"""Which tiles, at which detail, in which order; their cache; and the workers that make them."""
