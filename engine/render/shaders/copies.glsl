// A vertex of one copy of a shape. With MERGED, one call draws all the shapes: see batches.py.

uniform samplerBuffer copies;
in vec4 p3d_Vertex;

#ifdef MERGED
uniform samplerBuffer corners, runs;
#define COLUMN
vec4 position;
int copy, cursor;

vec4 next_column() {
    return texelFetch(corners, cursor++);
}

void find_corner(int columns) {
    ivec2 run = ivec2(texelFetch(runs, gl_InstanceID).xy);
    copy = run.x;
    cursor = columns * (run.y + int(p3d_Vertex.x));
    position = next_column();
}
#else
#define COLUMN in
#define position p3d_Vertex
#define copy gl_InstanceID
#endif

