in vec3 colour;
in vec2 foot;
#ifdef NEAR
in vec2 at;
flat in vec4 joints;
flat in vec2 roughness;
#endif
out vec4 pixel;

void main() {
#ifdef NEAR
    vec2 pixels = 1.0 / (fwidth(at) + 1e-4), clarity = clarity_of(pixels);
    // Grain is the same cells as masonry has, bent out of line.
    vec2 bent = at + zigzag(at.yx * vec2(0.61, 0.73) + 0.37 * at) * roughness.y;
    bent.x += floor(bent.y) * joints.z;
    float mottle = (hash(floor(bent)) - 0.5) * roughness.x * clarity.x * clarity.y;
    float shade = 1.0 + mottle - grid_lines(bent, joints.xy, pixels, clarity) * joints.w;
    pixel = vec4(shadowed(colour * (shade * foot_shade(foot))), 1.0);
#else
    pixel = vec4(shadowed(colour * foot_shade(foot)), 1.0);
#endif
    fade();
}
