uniform mat4 p3d_ModelViewProjectionMatrix;

in vec4 p3d_Vertex;
out vec2 depth;

void main() {
    vec4 clip = p3d_ModelViewProjectionMatrix * p3d_Vertex;
    // The near plane must not cut it before it cuts the wall behind, or that would flash up.
    gl_Position = vec4(clip.xy, clip.w - 0.002, clip.w);
    depth = clip.zw;
}
