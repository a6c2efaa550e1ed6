// Poses a person by turning the joints of one limb. engine/traffic/people.py has the meshes and
// packs the numbers of each copy, and engine/body/walk_cycle.py has the walk.

uniform mat4 p3d_ViewProjectionMatrix;
uniform vec4 walk[9];  // the mean, and four harmonics, of the right hip, knee and ankle, and of the body's rise
uniform vec4 crowd[2];  // the share of the way from one placing to the next, and the reach; whom to step round

COLUMN vec3 facing;
COLUMN vec4 tint;  // the last says which of the person's colours it takes
COLUMN vec4 limb;  // how far it goes with the limb's three joints; and its side, which is 1 on the right
COLUMN vec2 part;  // whether the limb is an arm; how far it goes with the head
out vec3 colour;

const int TOP = 1, LOWER = 2, TRIM = 3, SKIN = 4, HAIR = 5;
const float TURN = 6.2831853, SMALLEST = 0.9, LARGEST = 1.03, SEAT = 0.47;
const vec2 HIP = vec2(0.0, 0.9), KNEE = vec2(0.0, 0.49), ANKLE = vec2(0.0, 0.08);
const vec2 SHOULDER = vec2(-0.015, 1.385), ELBOW = vec2(-0.015, 1.105);

mat2 turning(float angle) {
    return mat2(cos(angle), sin(angle), -sin(angle), cos(angle));
}

// It is within 1% for the small turns of an ankle or a head.
mat2 slightly_turning(float angle) {
    float cosine = 1.0 - 0.48 * angle * angle, sine = angle - 0.16 * angle * angle * angle;
    return mat2(cosine, sine, -sine, cosine);
}

// Like a sine with a period of 1, at less cost.
vec4 swaying(vec4 time) {
    vec4 x = 2.0 * fract(time) - 1.0;
    return 4.0 * x * (abs(x) - 1.0);
}

vec3 three_in(float number) {
    return vec3(ivec3(number) >> ivec3(0, 8, 16) & 255) / 255.0;
}

vec4 four_in(float number) {
    return vec4(ivec4(number) >> ivec4(0, 6, 12, 18) & 63) / 63.0;
}

vec3 dye_of(int dye, vec4 looks, vec3 build) {
    if (dye == SKIN) return mix(vec3(0.93, 0.76, 0.64), vec3(0.42, 0.28, 0.2), build.x * build.x);
    if (dye == HAIR) return mix(vec3(0.1, 0.08, 0.07), vec3(0.72, 0.56, 0.34), build.y * build.y * (1.0 - build.x));
    return dye == 0 ? vec3(1.0) : three_in(dye == TOP ? looks.x : dye == LOWER ? looks.y : looks.z);
}

void main() {
#ifdef MERGED
    find_corner(5);
    facing = next_column().xyz, tint = next_column(), limb = next_column(), part = next_column().xy;
#endif
    int first = 4 * copy;
    vec4 from = texelFetch(copies, first), to = texelFetch(copies, first + 1), looks = texelFetch(copies, first + 2);
    vec4 gait = texelFetch(copies, first + 3);  // strides gone, and to go in this glide; the stance at its two ends
    float share = crowd[0].x, side = limb.w;
    vec3 build = three_in(looks.w);
    vec4 stance = mix(four_in(gait.z), four_in(gait.w), share);
    float size = mix(SMALLEST, LARGEST, build.z), seated = smoothstep(0.0, 1.0, stance.y);
    float going = stance.x * (1.0 - seated), talking = stance.z, pointing = stance.w * step(0.0, side);
    // The periods divide an hour, as the clock's does.
    vec4 idle = swaying(CLOCK * vec4(0.11, 0.07, 0.85, 0.16) + build.y * 7.0 + vec4(0.0, 0.0, 0.2, 0.17) * side);

    // The left leg is half a stride behind the right, which turns over the odd harmonics.
    mat2 onwards = turning(TURN * (gait.x + gait.y * share));
    vec2 once = onwards[0], twice = onwards * once, thrice = onwards * twice;
    vec4 even = walk[0] + mat2x4(walk[3], walk[4]) * twice + mat2x4(walk[7], walk[8]) * (onwards * thrice);
    vec4 leg = (even + side * (mat2x4(walk[1], walk[2]) * once + mat2x4(walk[5], walk[6]) * thrice)) * going;

    // A sitter's thighs slope so that the feet stay on the ground, whatever the person's size.
    float lap = (1.57 - ((SEAT / size + 0.075) - KNEE.y) / 0.41) * seated, shin = (0.1 + 0.14 * side * (build.x - 0.3)) * seated;
    leg.xyz += vec3(lap, shin - lap, -shin);
    float drop = 0.41 * (1.0 - cos(lap)), bow = 1.6 * seated * (1.0 - seated) - 0.07 * seated + 0.03 * going;

    float swing = -side * once.x * going, gesture = talking * smoothstep(-0.2, 0.5, idle.w);
    vec3 arm = vec3(0.27 * swing - 0.04, 0.17 + 0.07 * going + 0.12 * swing, 0.0);
    arm += vec3(0.24, 0.62, 0.0) * seated + vec3(0.16, 1.15 + 0.25 * idle.z, 0.0) * gesture;
    arm = mix(arm, vec3(1.45, 0.12, 0.0), pointing);

    vec3 point = position.xyz, normal = facing, angles = mix(leg.xyz, arm, part.x) * limb.xyz;
    float below_elbow = part.x * max(ELBOW.y - point.z, 0.0), trunk = saturate((point.z - HIP.y) * 2.5) + part.x * saturate((1.3 - point.z) * 2.5);
    point.x += side * (part.x * 0.11 * (SHOULDER.y - point.z) + below_elbow * (gesture * 0.25 * idle.x - 0.36 * seated));
    mat2 head = slightly_turning(part.y * idle.y * abs(idle.y) * (0.55 - 0.35 * max(going, talking)));
    point.xy = head * point.xy;
    normal.xy = head * normal.xy;
    point.y += part.y * talking * 0.1 * idle.z * (point.z - 1.56);

    vec2 upper = mix(HIP, SHOULDER, part.x), lower = mix(KNEE, ELBOW, part.x);
    mat2 at_upper = turning(angles.x), at_lower = turning(angles.y), at_ankle = slightly_turning(angles.z);
    point.yz = upper + at_upper * (lower - upper + at_lower * (ANKLE - lower + at_ankle * (point.yz - ANKLE)));
    normal.yz = at_upper * (at_lower * (at_ankle * normal.yz));

    trunk = min(trunk, 1.0);
    point.y += trunk * (bow * (point.z - HIP.y) - 0.1 * going * once.x * point.x) - 0.1 * seated;
    point.x += saturate(position.z) * (0.016 * going * once.y + 0.018 * (1.0 - going) * (1.0 - seated) * idle.x);
    point.z = max(point.z + even.w * going - drop, 0.0);  // toes bend on the ground
    vec3 way = to.xyz - from.xyz;
    // Feet follow a hill, and the body stays upright.
    point.z += clamp(way.z / max(length(way.xy), 0.1), -0.3, 0.3) * point.y * saturate(1.0 - point.z);

    float heading = from.w + (mod(to.w - from.w + TURN / 2.0, TURN) - TURN / 2.0) * share;
    mat2 turn = turning(heading - TURN / 4.0);
    vec3 middle = from.xyz + way * share, apart = middle - crowd[1].xyz;
    // A walker steps round the player, and one who stands gives way.
    vec2 own = apart.xy * turn;
    float shyness = going * (1.0 - smoothstep(1.0, 3.5, length(vec2(own.y, apart.z + 1.0))));
    float gap = max(length(own), 0.01), push = (1.0 - going) * (1.0 - seated) * step(abs(apart.z + 1.0), 1.5);
    point.xy += own / gap * push * max(0.6 - gap, 0.0);
    point.x += (own.x < 0.0 ? -shyness : shyness) * max(0.85 - abs(own.x), 0.0);

    // They dwindle away at their reach, instead of vanishing.
    size *= saturate((1.0 - length(middle - EYE) / crowd[0].y) * 8.0);
    vec3 place = middle + vec3(turn * point.xy, point.z) * size, offset = place - EYE, ray = normalize(offset);
    normal.xy = turn * normal.xy;
    gl_Position = p3d_ViewProjectionMatrix * vec4(place, 1.0);

#ifdef INDOORS
    // Lamps, and by day the windows. This is about what room.vert gives the middle of a room.
    vec3 light = mix(vec3(1.04, 1.0, 0.94), vec3(0.98, 0.9, 0.77), NIGHT) * (0.88 + 0.1 * normal.x + 0.06 * normal.z);
#else
    vec3 light = light_on(normal) + LAMPLIGHT * (0.45 * NIGHT);
#endif
    light *= 0.74 + 0.2 * abs(dot(normal, ray)) + 0.12 * normal.z;
    float fog = fog_share(offset);
    vec3 haze = sky(ray) * fog;
    place_in_shadows(offset, normal, light, haze);
    colour = tint.rgb * dye_of(int(tint.a + 0.5), looks, build) * light * (1.0 - fog) + haze;
}
