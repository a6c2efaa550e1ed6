// Put in front of the shaders of the sky and the sun.

#define cloudiness_at(ray) (0.92 * saturate(ray.z * 6.0 - 0.53))  // none below 5 degrees
#define cloud_density(clouds, ray) textureLod(clouds, ray.xy * (0.21 / (ray.z + 0.22)), 0.0).r
#define cloud_cover(density) saturate(density * 3.6 - 1.85)

// Rounding would clip what lay exactly on the far plane.
vec4 behind_everything(vec4 clip) {
    return vec4(clip.xy, clip.w * 0.9999999, clip.w);
}
