out vec3 at;  // metres from the junction that traffic arrives at, the centre line, and the other junction
out vec3 asphalt;
flat out vec3 paint;  // both are what they add to the asphalt
flat out vec3 centre_paint;
flat out vec4 lines;

void main() {
    Surface surface = place_vertex();
    at = KEEPS_LEFT > 0.5 ? coordinates.zyx : coordinates;
    // From above, the streets are what shows of a city at night.
    surface.light += LAMPLIGHT * (NIGHT * surface.clarity * (0.25 + 1.1 * saturate(-surface.offset.z / 90.0)));
    asphalt = tint.rgb * surface.light + surface.fog;
    paint = (material(PAINT).rgb - tint.rgb) * surface.light * 0.88;
    centre_paint = (material(CENTRE_LINE).rgb - tint.rgb) * surface.light * 0.88;
    lines = material(LINES);
}
