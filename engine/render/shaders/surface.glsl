// Put in front of every vertex shader of the city. Light and fog are worked out for each vertex,
// since a software renderer has far fewer vertices than pixels.

uniform mat4 p3d_ModelViewProjectionMatrix;
uniform mat4 p3d_ModelMatrix;
uniform vec4 materials[MATERIAL_ROWS * MAX_MATERIALS];

in vec4 p3d_Vertex;
in vec3 coordinates;
in vec4 facing;  // the normal, and the material
in vec4 tint;

struct Surface {
    vec3 offset;  // from the eye
    vec3 normal;
    vec3 light;  // dimmed by fog
    vec3 fog;  // to add
    float clarity;
};

vec4 material(int row) {
    return materials[int(facing.w * 255.0 + 0.5) * MATERIAL_ROWS + row];
}

Surface place_vertex() {
    gl_Position = p3d_ModelViewProjectionMatrix * p3d_Vertex;
    vec3 offset = p3d_Vertex.xyz + p3d_ModelMatrix[3].xyz - EYE;
    vec3 normal = (facing.xyz * 255.0 - 128.0) / 127.0;
    float fog = fog_share(offset);
    return Surface(offset, normal, light_on(normal) * (1.0 - fog), sky(normalize(offset)) * fog, 1.0 - fog);
}
