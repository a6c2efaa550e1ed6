out vec3 colour;
out vec2 foot;
#ifdef NEAR
out vec2 at;  // in pieces
flat out vec4 joints;
flat out vec2 roughness;  // mottle, grain
#endif

void main() {
    Surface surface = place_vertex();
    foot = foot_lines(surface);
#ifdef NEAR
    vec4 grain = material(GRAIN);
    colour = tint.rgb * surface.light + surface.fog;
    at = coordinates.xy * grain.xy;
    joints = material(JOINTS);
    roughness = grain.zw;
#else
    colour = tint.rgb * surface.light * mean_masonry(material(JOINTS)) + surface.fog;
#endif
}
