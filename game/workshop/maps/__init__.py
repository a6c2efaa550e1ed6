"""A plan as a picture, as SVG and as GeoJSON."""
