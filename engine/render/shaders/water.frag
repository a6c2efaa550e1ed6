in vec2 at;
in vec3 offset;
in vec3 deep;
in vec3 fog;
in float clarity;
out vec4 pixel;

// Whole numbers of waves in the 512 m by which the origin moves, and in an hour.
const vec4 EAST = vec4(97.0, -211.0, 367.0, 53.0) / 512.0, NORTH = vec4(139.0, 83.0, -251.0, -601.0) / 512.0;
const vec4 PACE = vec4(700.0, 900.0, 1300.0, 1700.0) / 3600.0;

void main() {
    float reach = length(offset);
    vec4 phase = at.x * EAST + at.y * NORTH + CLOCK * PACE;
    vec4 wave = smoothstep(0.0, 0.5, zigzag(phase + 0.9 * zigzag(phase.yxwz * 0.5))) - 0.5;
    vec2 tilt = vec2(dot(wave, vec4(0.6, -0.8, 0.5, 0.1)), dot(wave, vec4(0.8, 0.4, -0.4, -0.5)));
    vec3 ray = offset / reach;
    // Ripples fade out before they would shimmer.
    vec3 mirrored = reflect(ray, normalize(vec3(tilt * (0.075 / (1.0 + reach * reach * 3e-4)), 1.0)));
    float glance = 1.0 - saturate(mirrored.z);
    glance *= glance;
    float glint = saturate((dot(mirrored, TO_SUN) - 0.994) * 250.0);
    vec3 above = mix(ZENITH, HORIZON, glance) * 0.86 * clarity;
    pixel = vec4(mix(shadowed(deep + fog) - fog, above, 0.16 + glance * (0.2 + 0.45 * glance)) + SUNLIGHT * (glint * clarity) + fog, 1.0);
    fade();
}
