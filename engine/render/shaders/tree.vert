// engine/trees/models.py has the mesh and its sways, and tree_nodes.py the numbers of each tree.

uniform mat4 p3d_ViewProjectionMatrix;
uniform samplerBuffer copies;

in vec4 p3d_Vertex;
in vec3 facing;
in vec4 tint;  // the last is 1 for foliage
in float limb;
in vec3 trunk_east, trunk_north, limb_east, limb_north;
out vec3 colour;

const float TURN = 6.2831853;
const vec2 DOWNWIND = vec2(0.92, 0.39);

// As a share of a strong wind. A steady wind swings about its level, and on top of it a gust
// rises and falls in straight lines. Every period divides the clock's hour.
float wind(float seconds) {
    float steady = 0.22 + 0.1 * sin(seconds * TURN / 4.5);
    float age = mod(seconds, 20.0), strength = 0.3 + 0.7 * hash(vec2(floor(mod(seconds, 3600.0) / 20.0), 3.0));
    return steady + 0.7 * strength * saturate(min(age / 2.5, (9.0 - age) / 6.5));
}

void main() {
    vec4 foot = texelFetch(copies, 4 * gl_InstanceID), own = texelFetch(copies, 4 * gl_InstanceID + 1);
    vec3 leaves = texelFetch(copies, 4 * gl_InstanceID + 2).rgb;
    mat2 turn = mat2(own.x, own.y, -own.y, own.x);

    // Each limb swings at a pace of its own. It has no sway where it leaves the trunk.
    float seconds = CLOCK - own.z, strength = wind(seconds);
    vec2 blow = DOWNWIND * turn * strength;
    float swing = seconds * TURN * (0.45 + 0.05 * limb) + 2.4 * limb + 9.0 * own.x;
    vec2 flurry = blow * (0.75 + 0.45 * sin(swing)) + vec2(-blow.y, blow.x) * 0.35 * cos(swing * 0.8);
    vec3 point = p3d_Vertex.xyz + trunk_east * blow.x + trunk_north * blow.y + limb_east * flurry.x + limb_north * flurry.y;

    vec3 place = foot.xyz + vec3(turn * point.xy, point.z) * foot.w, offset = place - EYE;
    vec3 normal = vec3(turn * facing.xy, facing.z);
    gl_Position = p3d_ViewProjectionMatrix * vec4(place, 1.0);
    float fog = fog_share(offset);
    vec3 light = light_on(normal) + LAMPLIGHT * (0.36 * NIGHT), haze = sky(normalize(offset)) * fog;
    place_in_shadows(offset, normal, light, haze);
    colour = tint.rgb * mix(vec3(1.0), leaves, tint.a) * light * (1.0 - fog) + haze;
}
