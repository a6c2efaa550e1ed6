out vec3 at;  // metres past the last junction, from the centre line, and short of the next junction
out vec3 asphalt;
flat out vec3 paint;  // both are what they add to the asphalt
flat out vec3 centre_paint;
flat out vec4 lines;

void main() {
    Surface surface = place_vertex();
    at = coordinates;
    asphalt = tint.rgb * surface.light + surface.fog;
    paint = (material(PAINT).rgb - tint.rgb) * surface.light * 0.88;
    centre_paint = (material(CENTRE_LINE).rgb - tint.rgb) * surface.light * 0.88;
    lines = material(LINES);
}
