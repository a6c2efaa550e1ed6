// Put in front of every shader. daylight.py has the numbers in this table.

uniform vec4 frame[10];
#define EYE frame[0].xyz
#define REACH frame[0].w  // of the tiles
#define TO_SUN frame[1].xyz
#define NIGHT frame[1].w
#define SUNLIGHT frame[2].rgb
#define CLOCK frame[2].w  // seconds; it starts again every hour
#define SKYLIGHT frame[3].rgb
#define BOUNCE frame[4].rgb
#define ZENITH frame[5].rgb
#define HORIZON frame[6].rgb
#define GLOW frame[7].rgb
#define CLOUD frame[8].rgb
#define VIEW_DISTANCE frame[9].x  // further than the reach, if there is a skyline
#define HAS_SKYLINE frame[9].y
#define KEEPS_LEFT frame[9].z
#define EYE_INDOORS frame[9].w

const vec3 LAMPLIGHT = vec3(0.95, 0.74, 0.42);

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

// Thin haze at first, then opaque by the view distance. At 0.6 of that it is about half at most.
float fog_share(vec3 offset) {
    float edge = smoothstep(0.52, 1.0, length(offset.xy) / VIEW_DISTANCE);
    return mix(min(0.26 * length(offset) / REACH, 0.5), 1.0, edge);
}

vec3 light_on(vec3 normal) {
    return SUNLIGHT * max(dot(normal, TO_SUN), 0.0) + mix(BOUNCE, SKYLIGHT, 0.5 + 0.5 * normal.z);
}

// Guides and players are lit as in a film: by lights that go with the camera, wherever the sun may
// be. The hour gives its colour and some of its strength, but a face never goes dark.
vec3 film_ambience() {
    vec3 outdoors = min(0.35 + 0.55 * SKYLIGHT + 0.55 * SUNLIGHT + 0.3 * NIGHT * LAMPLIGHT, 1.0);
    return max(outdoors, EYE_INDOORS * vec3(0.95, 0.89, 0.78));
}

// The light wraps round past its edge, and turns red there, as it does in skin.
vec3 film_light(vec3 seen_normal) {
    const vec3 KEY = vec3(-0.42, 0.5, 0.757), RIM = vec3(0.2, 0.22, 0.28);
    const vec3 SHADOW = vec3(0.7, 0.56, 0.57), LIT = vec3(1.04, 1.05, 1.02);
    float key = smoothstep(-0.25, 1.05, dot(seen_normal, KEY)), edge = 1.0 - abs(seen_normal.z);
    return mix(SHADOW, LIT, key) + RIM * (edge * edge * (0.6 + seen_normal.x));
}

// High in the air the near plane is metres away. What flies beside the player there is given the
// first few depths, instead of being cut off.
vec4 kept_in_front(vec4 clip) {
    return vec4(clip.xy, max(clip.z, 0.05 * (clip.w - 0.2) - clip.w), clip.w);
}

// What follows runs for every pixel. On a software renderer ten more operations here cost about
// half a millisecond a frame, and a branch saves nothing, since both sides are worked out.

#define saturate(x) clamp(x, 0.0, 1.0)

// From 0 at whole numbers to 0.5 half way between.
#define zigzag(x) (0.5 - abs(fract(x) - 0.5))

// The share of a pixel that a band covers, given the pixel's distance from the band's middle and
// how many pixels make a unit. Averaging over the pixel keeps distant patterns from shimmering.
#define band(distance, width, pixels) saturate(min((0.5 * (width) - (distance)) * (pixels) + 0.5, (width) * (pixels)))

// 1 while a pattern's cells span several pixels, and 0 by the time that they span fewer than two.
#define clarity_of(pixels) saturate(0.5 * (pixels) - 0.8)

#define foot_shade(lines) clamp(min(lines.x, lines.y), 0.7, 1.0)

float either(vec2 shares) {
    return shares.x + shares.y - shares.x * shares.y;
}

// The share of a pixel that the lines of a grid cover.
float grid_lines(vec2 at, vec2 width, vec2 pixels, vec2 clarity) {
    return either(mix(width, band(zigzag(at), width, pixels), clarity));
}

float hash(vec2 cell) {
    vec2 mixed = fract(cell * vec2(0.3183099, 0.3678794) + 0.17) * 23.0;
    return fract(mixed.x * mixed.y * (mixed.x + mixed.y));
}

// While one level of detail fades into another, each keeps the pixels that the other leaves.
#if defined(FADING) && !defined(VERTEX)
uniform vec2 kept[1];
void fade() {
    float noise = fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))));
    if (noise < kept[0].x || noise >= kept[0].y) discard;
}
#else
#define fade()
#endif

// The brightness of bricks, slabs or tiles from too far away to see them. `joints` is
// (share across, share up, stagger, shade).
float mean_masonry(vec4 joints) {
    return 1.0 - either(joints.xy) * joints.w;
}
