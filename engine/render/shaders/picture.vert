out vec2 at;
out vec3 light;
out vec3 fog;
flat out vec2 sheet;

void main() {
    Surface surface = place_vertex();
    vec4 picture = material(PICTURE);
    at = coordinates.xy * picture.xy;
    sheet = picture.zw;
    // A shop window has lamps of its own, and mirrors the sky at a glance.
    vec3 ray = normalize(surface.offset);
    float is_shop = material(SHINE).w * surface.clarity, aslant = 1.0 - abs(dot(ray, surface.normal));
    float mirror = is_shop * (0.07 + 0.4 * aslant * aslant * aslant);
    light = tint.rgb * max(surface.light, 0.86 * is_shop) * (1.0 - mirror);
    fog = surface.fog + HORIZON * mirror;
}
