"""Finding the way through the streets: pavements, crossings, routes and signposts."""
