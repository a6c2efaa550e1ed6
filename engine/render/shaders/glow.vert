// What a game puts in the city. It shines by itself, and thickens with distance so as not to vanish.

uniform mat4 p3d_ModelViewProjectionMatrix;
uniform mat4 p3d_ModelMatrix;

in vec4 p3d_Vertex;  // on the shape's spine
in vec3 p3d_Normal;  // from there to its surface
in vec2 p3d_MultiTexCoord0;  // 1 for a solid and 0 for a halo, and the opacity
uniform vec3 hue;
out vec4 glow;
out float facing;
out float solidity;

const float TRUE_SIZE_M = 55.0;

void main() {
    vec3 offset = (p3d_ModelMatrix * p3d_Vertex).xyz - EYE;
    float distance_m = length(offset);
    vec3 surface = p3d_Vertex.xyz + p3d_Normal * max(distance_m / TRUE_SIZE_M, 1.0);
    gl_Position = p3d_ModelViewProjectionMatrix * vec4(surface, 1.0);
    facing = abs(dot(normalize(mat3(p3d_ModelMatrix) * p3d_Normal), offset / max(distance_m, 0.01)));
    solidity = p3d_MultiTexCoord0.x;
    float fog = fog_share(offset);
    glow = vec4(hue, p3d_MultiTexCoord0.y * (1.0 - fog * fog * fog));
}
