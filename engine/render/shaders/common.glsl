// Put in front of every shader. daylight.py and materials.py fill the two tables.

uniform vec4 frame[8];
#define EYE frame[0].xyz
#define REACH frame[0].w
#define TO_SUN frame[1].xyz
#define NIGHT frame[1].w
#define SUNLIGHT frame[2].rgb
#define GROUND_LEVEL frame[2].w
#define SKYLIGHT frame[3].rgb
#define BOUNCE frame[4].rgb
#define ZENITH frame[5].rgb
#define HORIZON frame[6].rgb
#define GLOW frame[7].rgb

// The sky in a direction, without its sun or clouds. Fog is this colour too, so the far edge of
// the city melts into whatever is behind it.
vec3 sky(vec3 ray) {
    float low = 1.0 - clamp(ray.z, 0.0, 1.0);
    low *= low;
    float sunward = max(dot(ray, TO_SUN), 0.0);
    sunward *= sunward;
    sunward *= sunward;
    return mix(ZENITH, HORIZON, low * low) + GLOW * (sunward * (0.3 + 0.7 * low));
}

// Thin haze at first, then opaque by the reach. At 0.6 of the reach it is under a quarter.
float fog_share(vec3 offset) {
    float edge = smoothstep(0.52, 1.0, length(offset.xy) / REACH);
    return mix(min(0.26 * length(offset) / REACH, 0.5), 1.0, edge);
}

vec3 light_on(vec3 normal) {
    return SUNLIGHT * max(dot(normal, TO_SUN), 0.0) + mix(BOUNCE, SKYLIGHT, 0.5 + 0.5 * normal.z);
}

// The share of a pixel that is covered by stripes: `duty` of each unit, starting at 0. Averaging
// over the pixel exactly is what keeps distant patterns from shimmering.
vec2 stripes(vec2 at, vec2 duty, vec2 pixel) {
    vec2 from = at - 0.5 * pixel, to = at + 0.5 * pixel;
    vec2 whole_from = floor(from), whole_to = floor(to);
    return ((whole_to - whole_from) * duty + min(to - whole_to, duty) - min(from - whole_from, duty)) / pixel;
}

float hash(vec2 cell) {
    vec2 mixed = fract(cell * vec2(0.3183099, 0.3678794) + 0.17) * 23.0;
    return fract(mixed.x * mixed.y * (mixed.x + mixed.y));
}

// Blotches in [-0.5, 0.5], fading out before they get smaller than a pixel.
float blotches(vec2 at, float pixel) {
    vec2 cell = floor(at), share = at - cell;
    float low = mix(hash(cell), hash(cell + vec2(1, 0)), share.x);
    float high = mix(hash(cell + vec2(0, 1)), hash(cell + 1.0), share.x);
    return (mix(low, high, share.y) - 0.5) * max(1.0 - pixel, 0.0);
}

// The brightness of bricks, slabs or tiles. `joints` is (share across, share up, stagger, shade).
float masonry(vec2 at, vec2 pixel, vec4 joints, float mottle) {
    at.x += floor(at.y) * joints.z;
    vec2 lines = stripes(at, joints.xy, pixel + 1e-3);
    float clarity = max(1.0 - 1.5 * max(pixel.x, pixel.y), 0.0);
    vec2 faded = mix(joints.xy, lines, min(2.0 * clarity, 1.0));
    float piece = 1.0 + (hash(floor(at)) - 0.5) * mottle * clarity;
    return piece - (faded.x + faded.y - faded.x * faded.y) * joints.w;
}

// The same from too far away to see the pieces.
float mean_masonry(vec4 joints) {
    return 1.0 - (joints.x + joints.y - joints.x * joints.y) * joints.w;
}
