// engine/traffic/pieces.py says what a vertex holds, and vehicles.py what each vehicle's row does.

uniform mat4 p3d_ViewProjectionMatrix;
uniform vec4 glide[1];  // the share of the way from one placing to the next; the reach

COLUMN vec4 facing;  // the last is the opacity
COLUMN vec4 tint;  // the last is a `Finish`
#ifdef MOVING
COLUMN vec4 cosine;  // the last is radians a metre
COLUMN vec4 sine;  // the last is a `Role`
COLUMN vec4 steering;  // the pivot, the wheelbase, and whether it strides
#endif
out vec4 colour;

const int PAINTED = 1, GLAZED = 2, HEADLAMP = 3, TAIL_LAMP = 4, LEFT = 5, RIGHT = 6, LIT = 7, SHADOW = 8, BEAM = 9;
const int BRAKES = 0, TURNS_LEFT = 1, TURNS_RIGHT = 2, RUNS = 3, HAS_DRIVER = 4, WAS_OPEN = 5, IS_OPEN = 6;
const float DRIVER = 1.0, DOOR = 2.0, BLINKS_A_SECOND = 1.5, MOST_LOCK = 0.75;

#define flag(bit) float((flags >> bit) & 1)

mat2 turning(vec2 way) {
    return mat2(way.x, way.y, -way.y, way.x);
}

void main() {
#ifdef MERGED
    find_corner(6);
    facing = next_column(), tint = next_column();
    cosine = next_column(), sine = next_column(), steering = next_column();
#endif
    int first = 4 * copy, finish = int(tint.a + 0.5);
    vec4 from = texelFetch(copies, first), to = texelFetch(copies, first + 1), looks = texelFetch(copies, first + 2);
    vec4 travel = texelFetch(copies, first + 3);  // slope; metres gone, and to go in this glide; bend
    int flags = int(looks.w);
    float share = glide[0].x;
    vec4 pose = mix(from, to, share);
    vec3 point = position.xyz, normal = facing.xyz;
    // They dwindle away at their reach, instead of vanishing.
    float size = saturate((1.0 - length(pose.xyz - EYE) / glide[0].y) * 8.0);
    float dark = flag(RUNS) * smoothstep(0.15, 0.5, NIGHT);

#ifdef MOVING
    float angle = cosine.w * (travel.y + travel.z * share);
    vec2 wave = vec2(cos(angle), sin(angle)) * mix(1.0, saturate(8.0 * abs(travel.z)), steering.w);
    if (sine.w == DOOR) wave.y = mix(flag(WAS_OPEN), flag(IS_OPEN), share);
    point += cosine.xyz * wave.x + sine.xyz * wave.y;
    mat2 lock = turning(normalize(vec2(1.0, clamp(travel.w * steering.z, -MOST_LOCK, MOST_LOCK))));
    point.xy = steering.xy + lock * (point.xy - steering.xy);
    normal.xy = lock * normal.xy;
    if (sine.w == DRIVER) size *= flag(HAS_DRIVER);
    if (finish == BEAM && dark == 0.0) size = 0.0;
#endif
    mat2 pitch = turning(normalize(vec2(1.0, travel.x))), turn = turning(vec2(sin(pose.w), -cos(pose.w)));
    point.yz = pitch * point.yz;
    normal.yz = pitch * normal.yz;
    normal.xy = turn * normal.xy;
    vec3 place = pose.xyz + vec3(turn * point.xy, point.z) * size, offset = place - EYE, ray = normalize(offset);
    gl_Position = p3d_ViewProjectionMatrix * vec4(place, 1.0);

    float blink = step(fract(CLOCK * BLINKS_A_SECOND + looks.w), 0.55);
    vec3 glow = finish == HEADLAMP ? vec3(1.0, 0.95, 0.75) * dark
        : finish == TAIL_LAMP ? vec3(0.5, 0.02, 0.02) * dark + vec3(0.9, 0.17, 0.1) * flag(BRAKES)
        : finish == LEFT || finish == RIGHT ? vec3(0.9, 0.5, 0.0) * blink * flag(finish - LEFT + TURNS_LEFT)
        : finish == LIT ? tint.rgb * vec3(0.7, 0.65, 0.5) * dark
        : vec3(0.0);
    float squareness = abs(dot(normal, ray)), aslant = (1.0 - squareness) * (1.0 - squareness);
    vec3 light = (light_on(normal) + LAMPLIGHT * (0.4 * NIGHT)) * (0.72 + 0.18 * squareness + 0.14 * normal.z);
    vec3 lit = tint.rgb * (finish == PAINTED ? looks.rgb : vec3(1.0)) * light + glow;
    float gloss = finish == GLAZED ? 0.14 + 0.3 * aslant : finish == PAINTED ? 0.04 + 0.18 * aslant * saturate(0.4 + normal.z) : 0.0;
    float fog = fog_share(offset), opacity = facing.w;
#ifdef MOVING
    // From inside, glass must not dim the street.
    if (finish == GLAZED && opacity < 1.0 && dot(normal, ray) > 0.0) opacity *= 0.25;
#endif
    vec3 haze = sky(ray) * fog, mirrored = mix(HORIZON, ZENITH, saturate(reflect(ray, normal).z));
    place_in_shadows(offset, normal, light + 20.0 * glow.r, haze);
    colour = vec4(mix(lit, mirrored, gloss) * (1.0 - fog) + haze, 1.0) * opacity;
#ifdef MOVING
    if (finish == BEAM) colour = vec4(tint.rgb * (opacity * dark), 0.0);
#endif
}
