uniform sampler2D clouds;

in vec3 ray;
in vec3 clear;
flat in vec3 cloud;
out vec4 pixel;

void main() {
    float density = textureLod(clouds, ray.xy / (abs(ray.z) + 0.22) * 0.21, 0.0).r;
    float cover = clamp(density * 3.6 - 1.85, 0.0, 1.0) * clamp(ray.z * 6.0 - 0.5, 0.0, 1.0);

    float off_sun = 1.0 - dot(ray, TO_SUN) * inversesqrt(dot(ray, ray));
    float disc = clamp((3.2e-4 - off_sun) * 2e4, 0.0, 1.0) + 3e-4 / (off_sun + 6e-4);
    vec3 colour = clear + (SUNLIGHT + GLOW) * (disc * 1.5 * clamp(ray.z * 40.0, 0.0, 1.0));
    vec2 stars = ray.xy / (abs(ray.z) + length(ray)) * 170.0, off_star = fract(stars) - 0.5;
    colour += saturate(4.0 * NIGHT - 3.0) * saturate(hash(floor(stars)) * 70.0 - 69.0) * saturate(1.0 - 14.0 * dot(off_star, off_star)) * saturate(3.0 * ray.z);
    pixel = vec4(mix(colour, cloud * (1.3 - 0.42 * density), cover * 0.92), 1.0);
}
