// A zone's wall. It reaches above an eye that is near, so that one who flies meets it too.

uniform mat4 p3d_ModelViewProjectionMatrix;
uniform mat4 p3d_ModelMatrix;

in vec4 p3d_Vertex;  // on the ground
in vec3 p3d_Normal;  // metres along the wall, the wall's height, and 1 if it shows a net from near by
in vec2 p3d_MultiTexCoord0;  // 0 at the foot and 1 at the top, and how far the foot is buried
out vec3 offset;
out vec4 wall;  // along it, above the ground, its height, and the net's strength
out float clear;

const float NET_M = 16.0, RISES_WITHIN_M = 90.0;

void main() {
    vec3 foot = (p3d_ModelMatrix * p3d_Vertex).xyz - EYE;
    float net = p3d_Normal.z * step(length(foot.xy), RISES_WITHIN_M);
    float up_m = mix(-p3d_MultiTexCoord0.y, max(p3d_Normal.y, net * (NET_M - foot.z)), p3d_MultiTexCoord0.x);
    gl_Position = p3d_ModelViewProjectionMatrix * (p3d_Vertex + vec4(0.0, 0.0, up_m, 0.0));
    offset = foot + vec3(0.0, 0.0, up_m);
    wall = vec4(p3d_Normal.x, up_m, p3d_Normal.yz);
    clear = 1.0 - fog_share(foot);
}
