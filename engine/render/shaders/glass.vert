out vec2 at;
out vec3 light;
out vec3 fog;
out vec4 mirrored;  // the sky, and its share
flat out vec3 sheet;  // its picture's layer, or -1; its opacity; and whether it is lettering

void main() {
    Surface surface = place_vertex();
    vec4 picture = material(PICTURE);
    at = coordinates.xy * picture.xy;
    sheet = vec3(material(SHINE).y > 0.5 ? picture.z : -1.0, tint.a, material(SHINE).z);
    light = tint.rgb * max(surface.light, 0.95 * material(SHINE).w * surface.clarity);
    fog = surface.fog;
    vec3 ray = normalize(surface.offset);
    float aslant = 1.0 - abs(dot(ray, surface.normal));
    mirrored = vec4(sky(reflect(ray, surface.normal)), (0.06 + 0.5 * pow(aslant, 4.0)) * saturate(8.0 * tint.a) * (1.0 - sheet.z));
}
