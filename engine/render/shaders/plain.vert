out vec3 fogged;
#ifdef NEAR
out vec3 lit;
out vec4 at;  // in pieces, and in blotches
flat out vec4 joints;
flat out vec2 roughness;
#endif

void main() {
    Surface surface = place_vertex();
#ifdef NEAR
    vec4 grain = material(GRAIN);
    fogged = surface.fog;
    lit = tint.rgb * surface.light;
    at = vec4(coordinates.xy * grain.xy, coordinates.xy * material(EXTRA).x);
    joints = material(JOINTS);
    roughness = grain.zw;
#else
    fogged = tint.rgb * surface.light * mean_masonry(material(JOINTS)) + surface.fog;
#endif
}
