// engine/traffic/roadside.py has the meshes, and roadside.py here the numbers of each pole.

uniform mat4 p3d_ViewProjectionMatrix;
uniform vec4 timing[1];  // the signals' period, and their amber; the reach

COLUMN vec4 facing;  // the last is the opacity
COLUMN vec4 tint;  // the last is a `Finish`
COLUMN vec4 steering;  // a lamp's middle
out vec4 colour;

const int LIT = 7, RED = 10, AMBER = 11, GREEN = 12, WAIT = 13, WALK = 14;
const float TRUE_SIZE_M = 24.0, MOST_GROWTH = 3.5;

void main() {
#ifdef MERGED
    find_corner(6);
    facing = next_column(), tint = next_column();
    cursor += 2;  // nothing here swings
    steering = next_column();
#endif
    int finish = int(tint.a + 0.5);
    vec4 foot = texelFetch(copies, 4 * copy), phases = texelFetch(copies, 4 * copy + 1);
    vec2 since = mod(CLOCK - phases.xz, timing[0].x);
    int shown = since.x < phases.y ? GREEN : since.x < phases.y + timing[0].y ? AMBER : RED;
    bool is_on = finish == shown || finish == (since.y < phases.w ? WALK : WAIT);
    vec3 point = position.xyz;
    float away = length(foot.xyz - EYE);
    if (is_on) {
        // A far lamp would be less than a pixel, where a real one glares.
        float growth = clamp(away / TRUE_SIZE_M, 1.0, MOST_GROWTH) - 1.0;
        if (finish < WAIT) point += growth * vec3(point.x - steering.x, 0.03, point.z - steering.y);
        else point += growth * vec3(0.03, point.y - steering.x, 0.6 * (point.z - steering.y));
    }
    mat2 turn = mat2(sin(foot.w), -cos(foot.w), cos(foot.w), sin(foot.w));
    float size = saturate((1.0 - away / timing[0].z) * 8.0);
    vec3 place = foot.xyz + vec3(turn * point.xy, point.z) * size, offset = place - EYE;
    vec3 normal = vec3(turn * facing.xy, facing.z);
    gl_Position = p3d_ViewProjectionMatrix * vec4(place, 1.0);

    vec3 light = light_on(normal) + LAMPLIGHT * (0.45 * NIGHT);
    light = is_on ? vec3(1.1) : finish >= RED ? 0.13 * light : finish == LIT ? light + 0.5 * NIGHT : light;
    float fog = fog_share(offset);
    vec3 haze = sky(normalize(offset)) * fog;
    place_in_shadows(offset, normal, is_on ? vec3(100.0) : light, haze);
    colour = vec4(tint.rgb * light * (1.0 - fog) + haze, 1.0) * facing.w;
}
