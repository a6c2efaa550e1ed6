// Panda3D's own shader would look up a white texture for every pixel.

flat in vec4 ink;
out vec4 pixel;

void main() {
    pixel = ink;
}
