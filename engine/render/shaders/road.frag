// Each block draws its own half of a street, so everything here is the same from either side.

in vec3 at;
in vec3 asphalt;
in vec3 paint;
flat in vec4 lines;  // has a centre line, the share of it that is painted, lane width, has crossings
flat in vec3 centre_tint;
out vec4 pixel;

// The share of a pixel that lies between two levels.
vec4 between(vec4 level, vec4 low, vec4 high, vec4 width) {
    return clamp((min(level + 0.5 * width, high) - max(level - 0.5 * width, low)) / width, 0.0, 1.0);
}

void main() {
    float along = min(at.x, at.z), across = at.y;
    vec2 width = fwidth(at.xy) + 1e-3;
    // The crossing, the stop line, the open road, and the pixel's side of the centre.
    vec4 zone = between(vec4(along, at.x, along, 0), vec4(1.2, 5.2, 5.2, 0), vec4(4.2, 5.6, 900, 0), width.xxxx);
    float inner = lines.y < 1.0 ? -0.07 : 0.07;
    vec4 line = between(vec4(across), vec4(inner, lines.z - 0.06, -0.21, 0), vec4(inner + 0.14, lines.z + 0.06, -0.07, 0), width.yyyy);
    vec2 dashes = stripes(vec2((along + 0.8) / 7.0, across + 0.25), vec2(0.42, 0.5), vec2(width.x / 7.0, width.y));

    float centre = lines.y < 1.0 ? line.x * dashes.x : line.x + line.z;
    float lane = lines.z > 0.0 ? line.y * dashes.x : 0.0;
    float white = lane * zone.z + (zone.x * dashes.y + zone.y) * lines.w;
    vec3 colour = asphalt;
#ifdef NEAR
    colour *= 1.0 + 0.1 * blotches(at.xy * 9.0, 9.0 * max(width.x, width.y));
#endif
    colour = mix(colour, paint, min(white, 1.0) * 0.88);
    pixel = vec4(mix(colour, paint * centre_tint, centre * zone.z * lines.x * 0.88), 1.0);
}
