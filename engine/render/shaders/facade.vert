out vec2 at;  // in bays and storeys
out vec3 wall;
out vec3 glass;
flat out vec4 window;  // its corner and its size, as shares of a tile
flat out vec2 building;  // a number of its own, and how bright a lit window is
#ifdef NEAR
out vec3 fog;
out vec3 sight;  // to the eye: along the wall, up it, and out of it
flat out vec4 joints;
flat out vec4 pieces;  // in a tile, across and up; mottle; curtains
flat out vec4 panes;  // how many, and the share of each that is frame
flat out vec3 frame_colour;
flat out vec3 light;
flat out vec2 recess;
#endif

void main() {
    Surface surface = place_vertex();
    vec3 ray = normalize(surface.offset);
    vec4 glazing = material(GLASS), bars = material(PANES);
    // Glass mirrors the sky, more so at a glance; low down it mirrors the street instead.
    vec3 mirrored = reflect(ray, surface.normal);
    float glance = 1.0 - abs(dot(ray, surface.normal));
    float open_sky = 0.5 + 0.5 * clamp((p3d_Vertex.z - GROUND_LEVEL) / 70.0, 0.0, 1.0);
    float mirror = glazing.a * (0.55 + 0.45 * glance * glance) * open_sky;
    vec3 reflection = sky(vec3(mirrored.xy, 0.12 + abs(mirrored.z) * 0.88)) * surface.clarity;

    at = coordinates.xy;
    window = material(WINDOW);
    building = vec2(floor(coordinates.z * 512.0), NIGHT * surface.clarity);
    wall = tint.rgb * surface.light;
    glass = mix(glazing.rgb * (0.5 * surface.light + 0.5 * SKYLIGHT * surface.clarity), reflection, mirror);
#ifdef NEAR
    vec3 along = normalize(vec3(-surface.normal.y, surface.normal.x, 1e-6));
    sight = -surface.offset * mat3(along, cross(surface.normal, along), surface.normal);
    fog = surface.fog;
    joints = material(JOINTS);
    pieces = vec4(material(GRAIN).xyz, material(FRAME).a);
    panes = bars;
    frame_colour = material(FRAME).rgb;
    light = surface.light;
    recess = material(EXTRA).yz;
#else
    float frame_share = bars.z + bars.w - bars.z * bars.w;
    wall = wall * mean_masonry(material(JOINTS)) + surface.fog;
    glass = mix(glass * 1.1, material(FRAME).rgb * surface.light, 0.7 * frame_share) + surface.fog;
#endif
}
