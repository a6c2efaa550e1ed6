// engine/traffic has the meshes, and movers.py the numbers of each car and person.

uniform mat4 p3d_ViewProjectionMatrix;
uniform samplerBuffer copies;
uniform vec4 glide[1];  // the share of the way from one placing to the next; the reach of cars, and of people

in vec4 p3d_Vertex;
in vec3 facing;
in vec4 tint;  // the last is a `Finish`
#ifdef WALKING
in vec3 cosine1, sine1, cosine2, sine2, cosine3, sine3;
#endif
out vec3 colour;

const int PAINTED = 1, GLAZED = 2, LAMP = 3, SKIN = 4, HAIR = 5, TROUSERS = 6;
const float TURN = 6.2831853;

mat2 turning(float angle) {
    return mat2(cos(angle), sin(angle), -sin(angle), cos(angle));
}

vec3 finish_of(int finish, vec4 looks) {
    vec3 whims = fract(looks.w * vec3(1.0, 13.0, 71.0));
    if (finish == SKIN) return mix(vec3(0.93, 0.76, 0.64), vec3(0.42, 0.28, 0.2), whims.x * whims.x);
    if (finish == HAIR) return mix(vec3(0.1, 0.08, 0.07), vec3(0.72, 0.56, 0.34), whims.y * whims.y * (1.0 - whims.x));
    if (finish == TROUSERS) return mix(vec3(0.14, 0.18, 0.28), vec3(0.55, 0.5, 0.42), whims.z * whims.z);
    return finish == PAINTED ? looks.rgb : vec3(1.0);
}

void main() {
    int first = 4 * gl_InstanceID, finish = int(tint.a + 0.5);
    vec4 from = texelFetch(copies, first), to = texelFetch(copies, first + 1), looks = texelFetch(copies, first + 2);
    vec4 gait = texelFetch(copies, first + 3);  // slope; strides gone, and to go in this glide; size
    float share = glide[0].x;
    float heading = from.w + (mod(to.w - from.w + TURN / 2.0, TURN) - TURN / 2.0) * share;
    vec3 middle = mix(from.xyz, to.xyz, share), point = p3d_Vertex.xyz, normal = facing;
    mat2 turn = turning(heading - TURN / 4.0);

#ifdef WALKING
    mat2 onwards = turning(TURN * (gait.y + gait.z * share));
    vec2 once = onwards[0], twice = onwards * once, thrice = onwards * twice;
    point += mat2x3(cosine1, sine1) * once + mat2x3(cosine2, sine2) * twice + mat2x3(cosine3, sine3) * thrice;
    point.z += gait.x * point.y * saturate(1.0 - point.z);  // feet follow a hill, and the body stays upright
    // A walker steps round the eye, instead of through it.
    vec2 apart = (middle.xy - EYE.xy) * turn;
    float shyness = 1.0 - smoothstep(1.2, 3.5, length(vec2(apart.y, middle.z + 1.0 - EYE.z)));
    point.x += (apart.x < 0.0 ? -shyness : shyness) * max(0.85 - abs(apart.x), 0.0);
    float reach = glide[0].z, gloss = 0.0;
#else
    point.yz = turning(gait.x) * point.yz;
    normal.yz = turning(gait.x) * normal.yz;
    float reach = glide[0].y, gloss = finish == GLAZED ? 0.12 + 0.22 * point.z / 1.5 : finish == PAINTED ? 0.1 * point.z : 0.0;
#endif
    // They dwindle away at their reach, instead of vanishing.
    float size = saturate((1.0 - length(middle - EYE) / reach) * 8.0) * gait.w;
    vec3 place = middle + vec3(turn * point.xy, point.z) * size, offset = place - EYE, ray = normalize(offset);
    normal.xy = turn * normal.xy;
    gl_Position = p3d_ViewProjectionMatrix * vec4(place, 1.0);

    vec3 light = (light_on(normal) + LAMPLIGHT * (0.45 * NIGHT)) * (0.74 + 0.2 * abs(dot(normal, ray)) + 0.12 * normal.z);
    vec3 lit = tint.rgb * finish_of(finish, looks) * (finish == LAMP ? light + 1.3 * NIGHT : light);
    float fog = fog_share(offset);
    vec3 haze = sky(ray) * fog;
    place_in_shadows(offset, normal, light, haze);
    colour = mix(lit, sky(abs(reflect(ray, normal))), gloss) * (1.0 - fog) + haze;
}
