// A player's body is posed here, so that a crowd costs the frame thread a few numbers each.
// engine/face/walker.py has the mesh, its bones and the outfit.

uniform mat4 p3d_ModelViewProjectionMatrix;
uniform mat4 p3d_ModelMatrix;
uniform vec3 outfit[8];
uniform vec4 motion[3];
#define STRIDE motion[0].x
#define WALK motion[0].y
#define FLIGHT motion[0].z
#define RUN motion[0].w
#define MOUTH_SHAPE motion[1].xy
#define AGE motion[1].z
#define DASH motion[1].w
#define LEAN motion[2].x
#define NOD motion[2].y
#define BOB motion[2].z

in vec4 p3d_Vertex;
in vec3 facing;
in vec4 tint;  // which colour of the outfit, its shade, and the bone
out vec3 colour;

const int LEG = 1, ARM = 2, HEAD = 3, EYE_BONE = 4, MOUTH = 5;
const float HIP = 0.9, KNEE = 0.5, SHOULDER = 1.38, ELBOW = 1.13, NECK = 1.52, EYES = 1.64, LIPS = 1.564;

vec3 point, normal;

// About a joint at this height. A positive angle swings what hangs below it forwards.
void swing(float height, float angle) {
    mat2 turn = mat2(cos(angle), sin(angle), -sin(angle), cos(angle));
    point.yz = turn * (point.yz - vec2(0.0, height)) + vec2(0.0, height);
    normal.yz = turn * normal.yz;
}

float below(float height) {
    return 1.0 - smoothstep(height - 0.07, height + 0.07, p3d_Vertex.z);
}

void pose(int bone) {
    float side = sign(point.x), breath = sin(1.7 * AGE);
    float walk = WALK, run = RUN, dash = DASH;
    float ahead = side * sin(STRIDE), passing = max(side * cos(STRIDE + 0.45), 0.0);

    if (bone == LEG) {
        float dangle = FLIGHT * (0.45 + 0.25 * side + 0.08 * side * breath) * (1.0 - 0.6 * dash);
        swing(KNEE, -below(KNEE) * (0.1 * walk + 0.25 * run + passing * (0.85 * walk + 0.75 * run) + dangle));
        swing(HIP, ahead * (0.48 * walk + 0.3 * run) + 0.1 * walk + 0.28 * run + 0.4 * dangle);
    } else if (bone == ARM) {
        point.x += side * max(SHOULDER - point.z, 0.0) * (0.42 * FLIGHT + 0.012 * breath);
        swing(ELBOW, below(ELBOW) * (0.18 + walk * (0.22 - 0.15 * ahead) + 1.05 * run));
        swing(SHOULDER, -ahead * (0.42 * walk + 0.4 * run) - 0.08 * walk - 0.3 * dash);
    } else if (bone >= HEAD) {
        if (bone == EYE_BONE && fract(AGE / 3.7) < 0.04) {
            point.z = mix(EYES, point.z, 0.15);
        } else if (bone == MOUTH) {
            float smile = 7.0 * point.x * point.x * (1.0 - MOUTH_SHAPE.y);
            point.x *= MOUTH_SHAPE.x;
            point.z = LIPS + (point.z - LIPS) * (0.5 + 1.8 * MOUTH_SHAPE.y) + smile;
        }
        swing(NECK, NOD);
    }
    point.z += 0.005 * breath * float(bone != LEG);
    swing(mix(HIP, NECK, FLIGHT), -LEAN);
    point.z += BOB;
}

void main() {
    ivec4 codes = ivec4(tint * 255.0 + 0.5);
    point = p3d_Vertex.xyz;
    normal = facing;
    pose(codes.z);
    gl_Position = kept_in_front(p3d_ModelViewProjectionMatrix * vec4(point, 1.0));

    vec3 place = (p3d_ModelMatrix * vec4(point, 1.0)).xyz, offset = place - EYE, ray = normalize(offset);
    normal = mat3(p3d_ModelMatrix) * normal;
    // The city's light is nearly even, so what turns away from the eye is darkened, to look round.
    float form = 0.72 + 0.26 * abs(dot(normal, ray)) + 0.08 * normal.z;
    vec3 light = (light_on(normal) + LAMPLIGHT * (0.5 * NIGHT)) * form;
    colour = mix(outfit[codes.x] * tint.y * light, sky(ray), fog_share(offset));
}
