// Added to the sky, so that only the pixels round the sun pay for it.

uniform sampler2D clouds;

in vec3 ray;
out vec4 pixel;

const float HALO_AT_RIM = 0.009;

void main() {
    vec3 way = normalize(ray);
    float off_sun = 1.0 - dot(way, TO_SUN);
    float disc = saturate((3.2e-4 - off_sun) * 2e4) + max(3e-4 / (off_sun + 6e-4) - HALO_AT_RIM, 0.0);
    float unveiled = 1.0 - cloud_cover(cloud_density(clouds, way)) * cloudiness_at(way);
    pixel = vec4((SUNLIGHT + GLOW) * (disc * 1.5 * saturate(way.z * 40.0) * unveiled), 1.0);
}
