// People are lit as in a film: by lights that go with the camera, wherever the sun may be.

in vec3 normal;
in vec4 paint;
out vec4 pixel;
#ifdef TEXTURED
uniform sampler2DArray pictures;
in vec3 texel_at;
#endif

const vec3 KEY = vec3(-0.42, 0.5, 0.757), GLINT = vec3(-0.15, 0.17, 0.974);
const vec3 SHADOW = vec3(0.7, 0.56, 0.57), LIT = vec3(1.04, 1.05, 1.02), RIM = vec3(0.2, 0.22, 0.28);

void main() {
    vec3 facing = normalize(normal), colour = paint.rgb;
#ifdef TEXTURED
    vec4 texel = mix(texture(pictures, texel_at), vec4(1.0), float(texel_at.z < -0.5));
    if (texel.a < 0.5) discard;
    colour *= texel.rgb / texel.a;
    facing *= gl_FrontFacing ? 1.0 : -1.0;
#endif
    // The light wraps round past its edge, and turns red there, as it does in skin.
    float key = smoothstep(-0.25, 1.05, dot(facing, KEY));
    float edge = 1.0 - abs(facing.z);
    vec3 light = mix(SHADOW, LIT, key) + RIM * (edge * edge * (0.6 + facing.x));

    float towards = max(dot(facing, GLINT), 0.0);
    float sheen = pow(towards, 28.0) * paint.a * 0.42;
    float spark = smoothstep(0.9945, 0.9965, towards);
    pixel = vec4(colour * light + (paint.a > 0.9 ? spark : sheen), 1.0);
}
