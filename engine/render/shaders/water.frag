in vec2 at;
in vec3 offset;
in vec3 deep;
in vec3 fog;
in float clarity;
out vec4 pixel;

// Whole numbers of waves in the 512 m by which the origin moves, and in an hour.
const vec4 EAST = vec4(97.0, -211.0, 367.0, 53.0) / 512.0, NORTH = vec4(139.0, 83.0, -251.0, -601.0) / 512.0;
const vec4 PACE = vec4(700.0, 900.0, 1300.0, 1700.0) / 3600.0;
const vec2 SWELL_EAST = vec2(7.0, -13.0) / 512.0, SWELL_NORTH = vec2(11.0, 5.0) / 512.0;
const vec2 SWELL_CROSS = vec2(37.0, 23.0) / 512.0, SWELL_PACE = vec2(110.0, 170.0) / 3600.0;

void main() {
    float reach = length(offset);
    vec4 phase = at.x * EAST + at.y * NORTH + CLOCK * PACE;
    vec4 wave = smoothstep(0.0, 0.5, zigzag(phase + 0.9 * zigzag(phase.yxwz * 0.5))) - 0.5;
    vec2 tilt = vec2(dot(wave, vec4(0.6, -0.8, 0.5, 0.1)), dot(wave, vec4(0.8, 0.4, -0.4, -0.5)));
    vec3 ray = offset / reach;
    // Ripples fade out before they would shimmer, and leave the swell, which is far longer.
    float near = 1.0 / (1.0 + reach * reach * 2e-4);
    vec2 swell = zigzag(at.x * SWELL_EAST + at.y * SWELL_NORTH + CLOCK * SWELL_PACE);
    swell = zigzag(swell.yx * 0.7 + at.yx * SWELL_CROSS + swell * 0.4) - 0.25;
    tilt = tilt * (0.11 * near) + swell * (0.06 / (1.0 + reach * reach * 3e-6));
    vec3 mirrored = reflect(ray, normalize(vec3(tilt, 1.0)));
    float glance = 1.0 - saturate(mirrored.z);
    glance *= glance;
    // Where ripples are too small to see, their glints merge into a wider, dimmer path.
    float sunward = dot(mirrored, TO_SUN), path = saturate((sunward - 0.96) * 25.0);
    float glint = saturate((sunward - 0.994) * 250.0) * near + path * path * path * 0.45;
    vec3 above = mix(ZENITH, HORIZON, glance * glance * 0.8) * 0.86 * clarity;
    pixel = vec4(mix(shadowed(deep + fog) - fog, above, 0.14 + glance * (0.12 + 0.4 * glance)) + SUNLIGHT * (glint * clarity) + fog, 1.0);
    fade();
}
