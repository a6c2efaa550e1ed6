// Skins a body by dual quaternions, which keep a bent or twisted limb's thickness.
// engine/body has the mesh, the joints and the outfit.

uniform mat4 p3d_ModelViewProjectionMatrix;
uniform mat4 p3d_ModelViewMatrix;
uniform mat4 p3d_ModelMatrix;
uniform vec3 outfit[9];
uniform vec4 skin[63];  // two for each joint, and then a plain head's mouth and blink

in vec4 p3d_Vertex;
in vec3 facing;
in vec4 tint;  // which colour of the outfit, its shade, and the feature
in vec4 joints;
in vec4 weights;
out vec3 colour;

const int EYE_FEATURE = 1, MOUTH = 2;
const float EYES = 1.65, LIPS = 1.578;

vec3 with_expression(vec3 point, int feature) {
    vec3 face = skin[62].xyz;
    float lips = LIPS + (point.z - LIPS) * (0.5 + 1.8 * face.y) + 7.0 * point.x * point.x * (1.0 - face.y);
    if (feature == MOUTH) return vec3(point.x * face.x, point.y, lips);
    return vec3(point.xy, feature == EYE_FEATURE ? mix(point.z, EYES, 0.85 * face.z) : point.z);
}

vec3 rotated(vec3 vector, vec4 turn) {
    return vector + 2.0 * cross(turn.xyz, cross(turn.xyz, vector) + turn.w * vector);
}

void main() {
    ivec4 codes = ivec4(tint * 255.0 + 0.5);
    ivec3 rows = 2 * ivec3(joints.xyz * 255.0 + 0.5);
    mat3x4 turns = mat3x4(skin[rows.x], skin[rows.y], skin[rows.z]);
    vec3 shares = weights.xyz * (step(0.0, turns[0] * turns) * 2.0 - 1.0);
    vec4 turn = turns * shares, shift = mat3x4(skin[rows.x + 1], skin[rows.y + 1], skin[rows.z + 1]) * shares;
    shift /= length(turn);
    turn = normalize(turn);
    vec3 point = rotated(with_expression(p3d_Vertex.xyz, codes.z), turn);
    point += 2.0 * (turn.w * shift.xyz - shift.w * turn.xyz + cross(turn.xyz, shift.xyz));
    gl_Position = kept_in_front(p3d_ModelViewProjectionMatrix * vec4(point, 1.0));

    vec3 offset = (p3d_ModelMatrix * vec4(point, 1.0)).xyz - EYE;
    vec3 light = film_ambience() * film_light(normalize(mat3(p3d_ModelViewMatrix) * rotated(facing, turn)));
    vec3 paint = outfit[codes.x] * pow(vec3(tint.y), vec3(0.9, 1.05, 1.08));
    colour = mix(paint * light, sky(normalize(offset)), fog_share(offset));
}
