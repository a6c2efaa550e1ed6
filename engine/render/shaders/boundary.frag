uniform vec3 hue;

in vec3 offset;
in vec4 wall;
in float clear;
out vec4 pixel;

const float NET_M = 16.0, MESH_M = 1.5;

void main() {
    float low = 1.0 - saturate(wall.y / wall.z), distance_m = length(offset);
    vec2 cell = zigzag((wall.xx + vec2(wall.y, -wall.y) - 0.25 * CLOCK) / MESH_M);
    float threads = saturate((0.025 - min(cell.x, cell.y)) * 160.0 / distance_m + 0.5);
    float net = threads * wall.w * saturate(1.0 - distance_m / NET_M);
    float hem = saturate((0.3 + 0.004 * distance_m - wall.y) * 12.0);
    float tint = min(0.16 + 0.014 * distance_m, 0.55);  // near by, it would colour the whole picture
    float opacity = max(tint * low * low + 0.5 * hem, 0.85 * net);
    pixel = vec4(mix(hue, vec3(1.0), 0.25 * max(hem, net)), opacity * clear);
}
