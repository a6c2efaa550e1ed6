uniform mat4 p3d_ModelViewProjectionMatrix;
uniform mat4 p3d_ModelViewMatrix;

in vec4 p3d_Vertex;
in vec3 facing;
in vec4 tint;  // and gloss
out vec3 normal;  // as the camera sees it
out vec4 paint;
#ifdef TEXTURED
in vec3 coordinates;  // u, v, and which picture, or -1
out vec3 texel_at;
#endif

void main() {
    gl_Position = kept_in_front(p3d_ModelViewProjectionMatrix * p3d_Vertex);
    normal = mat3(p3d_ModelViewMatrix) * facing;
    paint = vec4(tint.rgb * film_ambience(), tint.a);
#ifdef TEXTURED
    texel_at = coordinates;
#endif
}
