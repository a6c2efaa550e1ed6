"""The insides of buildings: a building's meshes -> storeys -> floor plans -> furnished rooms."""
