// Each block draws its own half of a street, so everything here is the same from either side.

in vec3 at;
in vec3 asphalt;
flat in vec3 paint;
flat in vec3 centre_paint;
flat in vec4 lines;  // has a centre line, which is a solid pair; lane width; has crossings
out vec4 pixel;

const float LINE_M = 0.13, DASH_PERIOD_M = 7.0, CROSSING_ENDS_M = 5.2;

void main() {
    float along = min(at.x, at.z), across = at.y;
    vec2 pixels = 1.0 / (fwidth(at.xy) + 1e-3);
    vec2 waves = vec2((along - 0.7) / DASH_PERIOD_M, across), per_wave = pixels * vec2(DASH_PERIOD_M, 1.0);
    vec2 dashes = mix(vec2(0.45), band(zigzag(waves), 0.45, per_wave), clarity_of(per_wave));
    vec2 junction = band(abs(vec2(along - 2.7, at.x - 5.4)), vec2(3.0, 0.4), pixels.x);
    vec2 line = band(abs(across - vec2(lines.y * LINE_M, lines.z)), LINE_M, pixels.y);
    line *= saturate((along - CROSSING_ENDS_M) * pixels.x);

    float centre = line.x * lines.x * max(dashes.x, lines.y);
    float white = line.y * dashes.x + (junction.x * dashes.y + junction.y) * lines.w;
    // Tyres polish two tracks in each lane.
    float wear = zigzag(across * 0.606) * saturate(along * 0.05);
    pixel = vec4(shadowed(asphalt + paint * (white - 0.1 * wear) + centre_paint * centre), 1.0);
    fade();
}
