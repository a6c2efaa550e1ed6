// It writes only depth, which keeps a building's outside from covering the room that is drawn there.

uniform vec4 room[3];

in vec2 depth;
out vec4 pixel;

void main() {
    float noise = fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))));
    if (noise >= room[2].z) discard;
    gl_FragDepth = max(0.5 + 0.5 * depth.x / depth.y, 0.0);
    pixel = vec4(0.0);
}
