// A beam of light: an upright ribbon that faces the eye, and is never too thin to see.

uniform mat4 p3d_ModelViewProjectionMatrix;
uniform mat4 p3d_ModelMatrix;

in vec4 p3d_Vertex;  // across it from -1 to 1, the share that is left of its strength, and the height
uniform vec3 hue;
out vec4 glow;
out float across;

const float HALF_WIDTH_M = 0.05, LEAST_HALF_ANGLE = 0.0055;

void main() {
    vec3 offset = p3d_ModelMatrix[3].xyz + vec3(0.0, 0.0, p3d_Vertex.z) - EYE;
    vec2 side = normalize(vec2(offset.y, -offset.x) + 1e-6);
    float half_width = max(HALF_WIDTH_M, LEAST_HALF_ANGLE * length(offset));
    gl_Position = p3d_ModelViewProjectionMatrix * vec4(side * (p3d_Vertex.x * half_width), p3d_Vertex.z, 1.0);
    glow = vec4(hue, p3d_Vertex.y * (1.0 - fog_share(offset)));
    across = p3d_Vertex.x;
}
