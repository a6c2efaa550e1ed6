uniform sampler2D scene;

in vec2 at;
out vec4 pixel;

void main() {
    pixel = texture(scene, at);
}
