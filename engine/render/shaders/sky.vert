uniform mat4 p3d_ModelViewProjectionMatrix;
uniform float skyline[65];  // for each meridian, the slope under which walls hide the sky

in vec4 p3d_Vertex;  // on a unit sphere round the eye
out vec3 ray;
out vec3 clear;
flat out vec3 cloud;

void main() {
    ray = normalize(vec3(p3d_Vertex.xy, max(p3d_Vertex.z, skyline[gl_VertexID % 65] * length(p3d_Vertex.xy))));
    gl_Position = (p3d_ModelViewProjectionMatrix * vec4(ray, 0.0)).xyww;
    gl_Position.z *= 0.9999999;  // rounding would clip what lay exactly on the far plane
    clear = sky(ray);
    cloud = SKYLIGHT * 0.9 + SUNLIGHT * 0.85 + GLOW * 0.2;
}
