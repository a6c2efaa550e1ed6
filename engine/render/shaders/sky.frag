in vec3 clear;
out vec4 pixel;

#ifdef CLOUDS
uniform sampler2D clouds;
in vec3 ray;
in float cloudiness;

void main() {
    float density = cloud_density(clouds, ray);
    vec3 colour = clear;
#ifdef STARS
    vec2 stars = ray.xy / (abs(ray.z) + length(ray)) * 170.0, off_star = fract(stars) - 0.5;
    colour += saturate(4.0 * NIGHT - 3.0) * saturate(hash(floor(stars)) * 70.0 - 69.0) * saturate(1.0 - 14.0 * dot(off_star, off_star)) * saturate(3.0 * ray.z);
#endif
    pixel = vec4(mix(colour, CLOUD * (1.3 - 0.42 * density), cloud_cover(density) * cloudiness), 1.0);
}
#else
void main() {
    pixel = vec4(clear, 1.0);
}
#endif
