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
    gl_Position = p3d_ModelViewProjectionMatrix * p3d_Vertex;
    normal = mat3(p3d_ModelViewMatrix) * facing;
    // The hour gives its colour and some of its strength, but a face never goes dark.
    vec3 ambience = 0.35 + 0.55 * SKYLIGHT + 0.55 * SUNLIGHT + 0.3 * NIGHT * LAMPLIGHT;
    paint = vec4(tint.rgb * min(ambience, 1.0), tint.a);
#ifdef TEXTURED
    texel_at = coordinates;
#endif
}
