// Flat things with lettering, that stand in the city.

uniform mat4 p3d_ModelViewProjectionMatrix;

in vec4 p3d_Vertex;
in vec4 p3d_Color;
in vec2 p3d_MultiTexCoord0;
out vec2 at;
out vec4 ink;

void main() {
    gl_Position = p3d_ModelViewProjectionMatrix * p3d_Vertex;
    at = p3d_MultiTexCoord0;
    ink = vec4(p3d_Color.rgb * (SKYLIGHT + 0.5 * SUNLIGHT + 0.5 * NIGHT * LAMPLIGHT), p3d_Color.a);
}
