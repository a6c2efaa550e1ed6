uniform sampler2D light;  // engine/interiors/lighting.py makes it
#ifdef PICTURED
uniform sampler2DArray pictures;
#endif

in vec4 at;
in vec2 levels;
flat in vec4 colour;
flat in vec3 lamp;
flat in vec3 day;
flat in vec3 ambience;
flat in vec4 joints;
flat in vec4 traits;
out vec4 pixel;

void main() {
    vec4 lit = texture(light, at.zw);
    vec2 edges = saturate(1.0 - levels * vec2(2.2, 1.4));
    float shade = lit.a * mix(1.0, lit.b, edges.x * traits.z) * (1.0 - traits.w * dot(edges * edges, vec2(0.16, 0.12)));
    vec3 shown = colour.rgb * (ambience + lamp * lit.r + day * lit.g) * shade;
#ifdef PICTURED
    vec4 texel = traits.y < 0.0 ? vec4(1.0) : texture(pictures, vec3(at.xy, traits.y));
    pixel = vec4(shown, 1.0) * texel * colour.a;
    if (pixel.a < 0.04) discard;
#else
    vec2 pixels = 1.0 / (fwidth(at.xy) + 1e-4), clarity = clarity_of(pixels), cell = at.xy;
    cell.x += floor(cell.y) * joints.z;
    float mottle = (hash(floor(cell)) - 0.5) * traits.x * clarity.x * clarity.y;
    pixel = vec4(shown * (1.0 + mottle - grid_lines(cell, joints.xy, pixels, clarity) * joints.w), 1.0);
#endif
}
