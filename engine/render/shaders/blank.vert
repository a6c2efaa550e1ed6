// This stands in for a shader that the driver refuses. It puts everything out of view.
in vec4 p3d_Vertex;

void main() {
    gl_Position = vec4(p3d_Vertex.xy, 2.0, 1.0);
}
