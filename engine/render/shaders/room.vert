// rooms.py has the numbers of a room, and engine/interiors/room_meshes.py those of a door's leaf.

uniform mat4 p3d_ModelViewProjectionMatrix;
uniform sampler2D materials;
uniform vec4 room[3];  // its corner, and one over its size; its lamps' colour; its floor and ceiling
uniform vec4 leaves[16];  // how far each door is open

in vec4 p3d_Vertex;
in vec3 coordinates;
in vec4 facing;  // the normal, and the material
in vec4 tint;
out vec4 at;  // in the pattern, and in the room's picture of light
out vec2 levels;  // above the floor, and below the ceiling
flat out vec4 colour;
flat out vec3 lamp;
flat out vec3 day;
flat out vec3 ambience;
flat out vec4 joints;
flat out vec4 traits;  // mottle; the picture's layer; whether it is a floor; whether it is a wall

vec4 material(int row) {
    return texelFetch(materials, ivec2(row, int(facing.w * 255.0 + 0.5)), 0);
}

void main() {
    vec3 point = p3d_Vertex.xyz, normal = (facing.xyz * 255.0 - 128.0) / 127.0;
    float code = abs(coordinates.z) - 2.0;
    if (code >= 0.0) {
        int slot = int(code);
        float open = smoothstep(0.0, 1.0, leaves[slot >> 2][slot & 3]), angle = 1.54 * open * sign(coordinates.z);
        mat2 move = fract(code) > 0.25 ? mat2(1.0 - 0.97 * open) : mat2(cos(angle), sin(angle), -sin(angle), cos(angle));
        point.xy += move * coordinates.xy - coordinates.xy;
        normal.xy = normalize(move * normal.xy + 1e-4);
    }
    gl_Position = p3d_ModelViewProjectionMatrix * vec4(point, 1.0);

    vec4 grain = material(GRAIN), shine = material(SHINE), picture = material(PICTURE);
#ifdef PICTURED
    at.xy = coordinates.xy * picture.xy;
#else
    at.xy = coordinates.xy * grain.xy;
#endif
    at.zw = (point.xy - room[0].xy) * room[0].zw;
    levels = vec2(point.z - room[2].x, room[2].y - point.z);
    joints = material(JOINTS);
    traits = vec4(grain.z, shine.y > 0.5 ? picture.z : -1.0, step(0.5, normal.z), step(abs(normal.z), 0.5));
    colour = tint;

    // Each way that a face can look has its own brightness, or corners would not show.
    float aspect = 0.86 + 0.07 * normal.x - 0.035 * normal.y + 0.14 * max(normal.z, 0.0), glow = shine.x * (1.0 - shine.y);
    vec3 daylight = min(0.75 * SKYLIGHT + 0.6 * SUNLIGHT, 1.0) * (1.0 - NIGHT);
    lamp = room[1].rgb * (aspect * mix(0.46, 0.62, NIGHT));
    day = daylight * (aspect * 0.36);
    ambience = (room[1].rgb * mix(0.45, 0.52, NIGHT) + daylight * 0.2) * aspect + 0.8 * glow;
}
