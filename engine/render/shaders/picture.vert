out vec2 at;
out vec3 light;
out vec3 fog;
flat out vec2 sheet;

void main() {
    Surface surface = place_vertex();
    vec4 picture = material(PICTURE);
    at = coordinates.xy * picture.xy;
    sheet = picture.zw;
    light = tint.rgb * surface.light;
    fog = surface.fog;
}
