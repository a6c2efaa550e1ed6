uniform mat4 p3d_ModelViewProjectionMatrix;

in vec4 p3d_Vertex;  // on a unit sphere round the eye
out vec3 ray;
out vec3 clear;
flat out vec3 cloud;

void main() {
    gl_Position = (p3d_ModelViewProjectionMatrix * vec4(p3d_Vertex.xyz, 0.0)).xyww;
    gl_Position.z *= 0.9999999;  // rounding would clip what lay exactly on the far plane
    ray = p3d_Vertex.xyz;
    clear = sky(ray);
    cloud = SKYLIGHT * 0.9 + SUNLIGHT * 0.85 + GLOW * 0.2;
}
