in vec4 colour;  // times its opacity
out vec4 pixel;

void main() {
    pixel = vec4(shadowed(colour.rgb), colour.a);
}
