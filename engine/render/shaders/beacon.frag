in vec4 glow;
in float across;
out vec4 pixel;

void main() {
    float core = 1.0 - across * across;
    pixel = vec4(glow.rgb + 0.25 * core * core, glow.a * min(1.6 * core, 0.9));
}
