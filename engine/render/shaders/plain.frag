in vec3 fogged;
#ifdef NEAR
in vec3 lit;
in vec4 at;
flat in vec4 joints;
flat in vec2 roughness;
#endif
out vec4 pixel;

void main() {
#ifdef NEAR
    vec4 width = fwidth(at);
    float shade = masonry(at.xy, width.xy, joints, roughness.x);
    shade += blotches(at.zw, max(width.z, width.w)) * roughness.y;
    pixel = vec4(lit * shade + fogged, 1.0);
#else
    pixel = vec4(fogged, 1.0);
#endif
}
