in vec2 at;
in vec3 wall;
in vec3 glass;
in vec2 foot;
flat in vec4 window;
flat in vec3 lamp;
#ifdef NEAR
in vec3 sight;
flat in vec4 joints;
flat in vec4 pieces;
flat in vec4 panes;
flat in vec4 shelves;
flat in vec3 frame_colour;
flat in vec3 linen;
#endif
out vec4 pixel;

void main() {
    vec2 pixels = 0.85 / (fwidth(at) + 1e-4), clarity = clarity_of(pixels);
    vec2 tile = floor(at + 0.5), off_middle = at - tile;
    // Measured from the wall between windows, which is the part that may be thin or absent.
    vec2 cover = mix(window.xy, 1.0 - band(0.5 - abs(off_middle), 1.0 - window.xy, pixels), clarity);
    float opening = cover.x * cover.y;

#ifdef NEAR
    // The window lies behind the wall, so it slides as the eye moves and shows its reveals.
    vec2 per_window = 1.0 / window.xy;
    vec2 within = (off_middle - sight.xy / (abs(sight.z) + 0.02)) * per_window + 0.5;
    vec2 window_pixels = pixels * window.xy;
    vec2 inside = saturate((0.5 - abs(within - 0.5)) * window_pixels + 0.5 + step(per_window, vec2(1.0)) * 1e3);

    // One grid and one hash serve both the bricks of the wall and the bars of the window.
    bool is_window = opening > 0.004;
    vec2 brick = at * pieces.xy, shelf = within * shelves.xy;
    brick.x += floor(brick.y) * joints.z;
    vec2 grid_pixels = is_window ? window_pixels * (1.0 / panes.xy) : pixels * (1.0 / (pieces.xy + 1e-3));
    vec2 grid_clarity = clarity_of(grid_pixels);
    float lines = grid_lines(is_window ? within * panes.xy : brick, is_window ? panes.zw : joints.xy, grid_pixels, grid_clarity);
    float own = hash(floor(is_window ? shelf * shelves.z : brick) + tile * 7.0 + window.z);
    float mottle = (own - 0.5) * grid_clarity.x * grid_clarity.y;

    // A blind hangs from the top; goods stand on shelves.
    vec2 whims = fract(own * vec2(7.0, 31.0));
    float level = mix(1.0 - within.y, fract(shelf.y), shelves.z);
    float filled = whims.x < pieces.w ? saturate((0.2 + 0.5 * whims.y - level) * window_pixels.y + 0.5) : 0.0;
    vec3 dye = 1.0 - vec3(whims.x, 0.15 + 0.6 * own, whims.y) * (0.8 * shelves.z);
    vec3 pane = glass * (0.85 + 0.3 * within.y) + lamp * (own < window.w ? 0.5 + own * (1.0 - shelves.z) : 0.0);
    pane = mix(mix(pane, linen * dye, (0.55 + 0.35 * shelves.z) * filled), frame_colour, lines);

    float face = is_window ? 1.0 : 1.0 + mottle * pieces.z - lines * joints.w;
    float shade = mix(face, within.y > 1.0 ? 0.55 : 0.76, opening) * foot_shade(foot);
    pixel = vec4(shadowed(mix(wall * shade, pane, opening * inside.x * inside.y)), 1.0);
#else
    // Windows too small to see are lit in runs, or a far tower would be an even grey at night.
    float distinct = clarity.x * clarity.y;
    float own = hash(floor(tile * (distinct > 0.2 ? vec2(7.0) : vec2(0.34, 1.0))) + window.z);
    float lit = mix(0.8 * window.w, own < window.w ? 0.7 + own : 0.0, saturate(1.4 * pixels.y - 0.7));
    vec3 pane = glass + (glass - wall) * ((own - 0.5) * 0.3 * distinct) + lamp * lit;
    pixel = vec4(shadowed(mix(wall * foot_shade(foot), pane, opening)), 1.0);
#endif
    fade();
}
