uniform mat4 p3d_ModelViewProjectionMatrix;

in vec4 p3d_Vertex;  // on a cap round the zenith
out vec3 ray;

void main() {
    vec3 aside = normalize(cross(vec3(0.0, 0.0, 1.0), TO_SUN));
    ray = mat3(aside, cross(TO_SUN, aside), TO_SUN) * p3d_Vertex.xyz;
    gl_Position = behind_everything(p3d_ModelViewProjectionMatrix * vec4(ray, 0.0));
}
