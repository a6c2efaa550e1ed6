out vec3 at;  // metres past the last junction, from the centre line, and short of the next junction
out vec3 asphalt;
out vec3 paint;
flat out vec4 lines;
flat out vec3 centre_tint;

void main() {
    Surface surface = place_vertex();
    at = coordinates;
    asphalt = tint.rgb * surface.light + surface.fog;
    paint = material(PAINT).rgb * surface.light + surface.fog;
    centre_tint = material(CENTRE_LINE).rgb / max(material(PAINT).rgb, 0.01);
    centre_tint = mix(vec3(1.0), centre_tint, surface.clarity);
    lines = material(LINES);
}
