uniform sampler2DArray pictures;

in vec2 at;
in vec3 light;
in vec3 fog;
in vec4 mirrored;
flat in vec3 sheet;
out vec4 pixel;

void main() {
    vec4 texel = mix(texture(pictures, vec3(at, sheet.x)), vec4(1.0), step(sheet.x, -0.5));
    vec3 colour = shadowed(texel.rgb / max(texel.a, 0.01) * light + fog);
    // A near letter is larger than its picture, whose blurred edge is then made sharp again.
    float texels = fwidth(at.x + at.y) * 700.0, sharp = (texel.a - 0.5) * max(1.0 / texels, 1.0) + 0.5;
    texel.a = mix(texel.a, saturate(sharp * 1.2), sheet.z);
    // The colour is written times its opacity.
    pixel = mix(vec4(colour, 1.0) * sheet.y, vec4(mirrored.rgb, 1.0), mirrored.a) * texel.a;
    fade();
}
