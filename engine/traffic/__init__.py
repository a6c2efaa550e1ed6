"""Cars and people, as a function of the seed, the place and the clock."""
