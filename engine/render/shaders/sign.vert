// Text at a place in the city. It faces the screen, and is laid out in the overlay's units.

uniform mat4 p3d_ModelViewMatrix;
uniform mat4 p3d_ProjectionMatrix;

in vec4 p3d_Vertex;
in vec4 p3d_Color;
in vec2 p3d_MultiTexCoord0;
out vec2 at;
out vec4 ink;

const float HALF_HEIGHT = 360.0, FULL_SIZE_M = 6.0, SMALLEST = 0.68;
const float NEARER = 0.65;  // than its place, so that a wall beside that does not cut it

void main() {
    vec4 place = kept_in_front(p3d_ProjectionMatrix * vec4(p3d_ModelViewMatrix[3].xyz * NEARER, 1.0));
    float size = mix(SMALLEST, 1.0, saturate(FULL_SIZE_M * NEARER / place.w));
    vec2 unit = vec2(p3d_ProjectionMatrix[0][0] / p3d_ProjectionMatrix[1][1], 1.0) / HALF_HEIGHT;
    gl_Position = place + vec4(p3d_Vertex.xz * unit * (size * place.w), 0.0, 0.0);
    at = p3d_MultiTexCoord0;
    ink = p3d_Color;
}
