out vec2 at;  // in bays and storeys, with whole numbers at the middles of the windows
out vec3 wall;
out vec3 glass;
out vec2 foot;
flat out vec4 window;  // its size as shares of a tile; the building's own number; the share lit
flat out vec3 lamp;
#ifdef NEAR
out vec3 sight;  // to the eye: along the wall and up it, both times the recess, and out of it
flat out vec4 joints;
flat out vec4 pieces;  // in a tile, across and up; mottle; curtains
flat out vec4 panes;  // how many, and the share of each that is frame
flat out vec4 shelves;  // goods across, shelves up, and whether there are any
flat out vec3 frame_colour;
flat out vec3 linen;
#endif

void main() {
    Surface surface = place_vertex();
    vec3 ray = normalize(surface.offset);
    vec4 glazing = material(GLASS), bars = material(PANES), opening = material(WINDOW), inside = material(INSIDE);
    // Glass mirrors the sky, more so at a glance; low down it mirrors the street instead.
    vec3 mirrored = reflect(ray, surface.normal);
    float glance = 1.0 - abs(dot(ray, surface.normal));
    float open_sky = 0.5 + 0.5 * saturate(rise / 70.0);
    float mirror = glazing.a * (0.55 + 0.45 * glance * glance) * open_sky;
    vec3 reflection = sky(vec3(mirrored.xy, 0.12 + abs(mirrored.z) * 0.88)) * surface.clarity;
    // Paint would hardly show on a wall that is mostly glass, so there it dyes the glass too.
    float dye = (1.0 - tint.a) * smoothstep(0.55, 0.7, opening.z * opening.w);
    glazing.rgb = mix(glazing.rgb, 0.6 * tint.rgb, dye);
    reflection *= mix(vec3(1.0), 0.25 + 0.75 * tint.rgb, dye);

    at = coordinates.xy - opening.xy;
    window = vec4(opening.zw, floor(coordinates.z * 512.0), inside.w);
    foot = foot_lines(surface);
    lamp = LAMPLIGHT * (max(NIGHT, 0.4 * inside.z) * surface.clarity);  // shops are lit by day too
    wall = tint.rgb * surface.light;
    glass = mix(glazing.rgb * (0.5 * surface.light + 0.5 * SKYLIGHT * surface.clarity), reflection, mirror);
#ifdef NEAR
    vec3 along = normalize(vec3(-surface.normal.y, surface.normal.x, 1e-6));
    vec4 recess = material(RECESS);
    sight = -surface.offset * mat3(along, cross(surface.normal, along), surface.normal) * vec3(recess.xy, 1.0);
    wall += surface.fog;
    glass += surface.fog;
    joints = material(JOINTS);
    pieces = vec4(material(GRAIN).xyz, material(FRAME).a);
    panes = bars;
    shelves = vec4(inside.xyz, 0.0);
    frame_colour = material(FRAME).rgb * surface.light * 0.92 + surface.fog;
    linen = vec3(0.76, 0.72, 0.64) * (0.5 * surface.light + 0.5 * SKYLIGHT) + lamp * inside.z * 0.6;
#else
    wall = wall * mean_masonry(material(JOINTS)) + surface.fog;
    glass = mix(glass * 1.15, material(FRAME).rgb * surface.light, 0.7 * either(bars.zw)) + surface.fog;
#endif
}
