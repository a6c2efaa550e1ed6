uniform sampler2D p3d_Texture0;

in vec2 at;
in vec4 ink;
out vec4 pixel;

void main() {
    pixel = vec4(ink.rgb, ink.a * texture(p3d_Texture0, at, -0.6).a);
}
