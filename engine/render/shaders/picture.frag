uniform sampler2DArray pictures;

in vec2 at;
in vec3 light;
in vec3 fog;
flat in vec2 sheet;  // its layer, and whether it has a back
out vec4 pixel;

void main() {
    vec4 texel = texture(pictures, vec3(at, sheet.x));
    if (texel.a < 0.5 || !(gl_FrontFacing || sheet.y > 0.5)) discard;
    // Colours are stored times their opacity, so that those of holes do not seep out.
    pixel = vec4(shadowed(texel.rgb / texel.a * light + fog), 1.0);
    fade();
}
