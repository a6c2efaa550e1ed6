// Put in front of every vertex shader of the city. Light and fog are worked out for each vertex,
// since a software renderer has far fewer vertices than pixels.

uniform mat4 p3d_ModelViewProjectionMatrix;
uniform mat4 p3d_ModelMatrix;
uniform sampler2D materials;

in vec4 p3d_Vertex;
in vec3 coordinates;
in float rise;  // above the ground
in vec4 facing;  // the normal, and the material
in vec4 tint;

struct Surface {
    vec3 offset;  // from the eye
    vec3 normal;
    vec3 light;  // dimmed by fog
    vec3 fog;  // to add
    float clarity;
};

vec4 material(int row) {
    return texelFetch(materials, ivec2(row, int(facing.w * 255.0 + 0.5)), 0);
}

// With distance the skyline rises, and only then do the tiles sink, so a tower in both stands still.
float sunk(vec3 offset) {
    float away = length(offset.xy) / REACH;
#ifdef SKYLINE
    return smoothstep(-0.86, -0.72, -away) * (rise + 12.0);
#else
    return smoothstep(0.86, 1.0, away) * (rise + 5.0) * HAS_SKYLINE;
#endif
}

Surface place_vertex() {
    vec3 offset = p3d_Vertex.xyz + p3d_ModelMatrix[3].xyz - EYE;
    gl_Position = p3d_ModelViewProjectionMatrix * (p3d_Vertex - vec4(0.0, 0.0, sunk(offset), 0.0));
    vec3 normal = (facing.xyz * 255.0 - 128.0) / 127.0;
    float fog = fog_share(offset);
    // Street lamps light what is low down and does not face away from them.
    float lamplit = saturate(1.0 - rise / 24.0) * (0.42 + 0.2 * normal.z);
    vec3 light = mix(light_on(normal) + LAMPLIGHT * (NIGHT * lamplit), vec3(1.25), NIGHT * material(SHINE).x);
    vec3 haze = sky(normalize(offset)) * fog;
    place_in_shadows(offset, normal, light, haze);
    return Surface(offset, normal, light * (1.0 - fog), haze, 1.0 - fog);
}

// A wall is darker towards its foot: steeply at first, and then gently up the street's canyon.
// Both are straight lines, which `foot_shade` joins, so a wall needs no vertices part way up.
vec2 foot_lines(Surface surface) {
    float uprightness = saturate(1.0 - 2.0 * abs(surface.normal.z)) * surface.clarity;
    return 1.0 + uprightness * (vec2(-0.3, -0.1) + vec2(0.13, 0.006) * rise);
}
