// Put in front of every shader. One that takes shadows calls `place_in_shadows` for each vertex
// and `shadowed` for each pixel. Where the quality has none, both cost nothing.

#ifndef SHADOWS
#define place_in_shadows(offset, normal, light, fog)
#define shadowed(colour) (colour)
#else

#ifdef VERTEX
#define PASSED out
#else
#define PASSED in
#endif
PASSED vec3 shadow_offset;
PASSED vec3 shadow_normal;
PASSED vec3 shadow_fog;
PASSED vec3 sunless;  // the share of the light that is left in a shadow

#ifdef VERTEX
// `offset` is from the eye, `light` is all that falls there, and `fog` is what gets added.
void place_in_shadows(vec3 offset, vec3 normal, vec3 light, vec3 fog) {
    shadow_offset = offset;
    shadow_normal = normal;
    shadow_fog = fog;
    // A little more than the sun's own share, since a shaded place gets less bounced light too.
    sunless = max(1.0 - 1.15 * SUNLIGHT * max(dot(normal, TO_SUN), 0.0) / (light + 1e-3), 0.0);
}
#else
uniform sampler2DShadow depths;  // three pictures side by side; see shadows.py
uniform mat4 depth_views[3];
uniform vec3 texel_m;

const int NEAR_SUN = 0, FAR_SUN = 1, ABOVE = 2;

vec3 place_in(int picture, vec3 lift) {
    return (depth_views[picture] * vec4(shadow_offset + lift, 1.0)).xyz;
}

// 1 in most of a picture, and 0 by its edge.
float share_within(vec3 at) {
    return saturate((0.49 - max(abs(at.x - 0.5), abs(at.y - 0.5))) * 14.0);
}

// The share of `taps` places on a spiral round a point that nothing is in front of.
float open_share(int picture, vec3 at, float radius_texels, int taps) {
    vec2 texel = 1.0 / vec2(textureSize(depths, 0));
    at.x = (at.x + float(picture)) / 3.0;
    float sum = 0.0;
    for (int tap = 0; tap < taps; tap++) {
        float turn = 2.39996 * float(tap), reach = radius_texels * sqrt((float(tap) + 0.5) / float(taps));
        sum += textureLod(depths, vec3(at.xy + vec2(cos(turn), sin(turn)) * reach * texel, at.z), 0.0);
    }
    return sum / float(taps);
}

float sun_share(int picture, out float within) {
    // Lifted clear of the surface's own texels, which would speckle it.
    vec3 at = place_in(picture, (shadow_normal * 2.0 + TO_SUN) * texel_m[picture]);
    within = share_within(at);
    return within > 0.0 ? open_share(picture, at, 1.1, 4) : 1.0;
}

// Ground gets less of the sky beside a wall, or under a tree or a car.
float sky_share() {
#ifdef FADING
    if (kept[0].x > 0.0) return 1.0;  // what is leaving may lie under what takes its place
#endif
    vec3 at = place_in(ABOVE, vec3(0.0, 0.0, 0.45));
    float share = share_within(at) * saturate(shadow_normal.z * 20.0 - 18.4);
    return share > 0.0 ? 1.0 - 0.36 * share * (1.0 - open_share(ABOVE, at, 1.1 / texel_m[ABOVE], 16)) : 1.0;
}

vec3 shadowed(vec3 colour) {
    float within, sun = sun_share(NEAR_SUN, within);
    if (within < 1.0) {
        float far_within, far = sun_share(FAR_SUN, far_within);
        sun = mix(mix(1.0, far, far_within), sun, within);
    }
    return shadow_fog + (colour - shadow_fog) * mix(sunless, vec3(1.0), sun) * sky_share();
}
#endif
#endif
