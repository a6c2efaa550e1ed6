uniform mat4 p3d_ModelViewProjectionMatrix;
uniform float skyline[65];  // for each meridian, the slope under which walls or ground hide the sky

in vec4 p3d_Vertex;  // on a unit sphere round the eye
out vec3 clear;
#ifdef CLOUDS
out vec3 ray;
out float cloudiness;
#endif

void main() {
    vec3 way = normalize(vec3(p3d_Vertex.xy, max(p3d_Vertex.z, skyline[gl_VertexID % 65] * length(p3d_Vertex.xy))));
    gl_Position = behind_everything(p3d_ModelViewProjectionMatrix * vec4(way, 0.0));
    clear = sky(way);
#ifdef CLOUDS
    ray = way;
    cloudiness = cloudiness_at(way);
#endif
}
