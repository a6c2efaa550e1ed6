in vec4 glow;
in float facing;
in float solidity;
out vec4 pixel;

void main() {
    float core = facing * facing;
    // A darker rim sets it off from a bright sky, and a pale core makes it shine at night.
    vec3 solid = mix(glow.rgb * (0.52 + 0.6 * facing), vec3(1.0), 0.5 * core * core * core);
    pixel = vec4(mix(glow.rgb, solid, solidity), glow.a * mix(core * facing, 1.0, solidity));
}
