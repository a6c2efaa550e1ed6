out vec2 at;  // metres
out vec3 offset;
out vec3 deep;
out vec3 fog;
out float clarity;

void main() {
    Surface surface = place_vertex();
    at = p3d_Vertex.xy + p3d_ModelMatrix[3].xy;
    offset = surface.offset;
    deep = tint.rgb * surface.light;
    fog = surface.fog;
    clarity = surface.clarity;
}
