in vec4 p3d_Vertex;
out vec2 at;

void main() {
    gl_Position = vec4(p3d_Vertex.xz, 0.0, 1.0);
    at = 0.5 * p3d_Vertex.xz + 0.5;
}
