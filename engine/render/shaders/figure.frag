in vec3 normal;
in vec4 paint;
out vec4 pixel;
#ifdef TEXTURED
uniform sampler2DArray pictures;
in vec3 texel_at;
#endif

const vec3 GLINT = vec3(-0.15, 0.17, 0.974);

void main() {
    vec3 facing = normalize(normal), colour = paint.rgb;
#ifdef TEXTURED
    vec4 texel = mix(texture(pictures, texel_at), vec4(1.0), float(texel_at.z < -0.5));
    if (texel.a < 0.5) discard;
    colour *= texel.rgb / texel.a;
    facing *= gl_FrontFacing ? 1.0 : -1.0;
#endif
    float towards = max(dot(facing, GLINT), 0.0);
    float sheen = pow(towards, 28.0) * paint.a * 0.42;
    float spark = smoothstep(0.9945, 0.9965, towards);
    pixel = vec4(colour * film_light(facing) + (paint.a > 0.9 ? spark : sheen), 1.0);
}
