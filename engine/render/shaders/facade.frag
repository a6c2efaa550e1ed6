in vec2 at;
in vec3 wall;
in vec3 glass;
flat in vec4 window;
flat in vec2 building;
#ifdef NEAR
in vec3 fog;
in vec3 sight;
flat in vec4 joints;
flat in vec4 pieces;
flat in vec4 panes;
flat in vec3 frame_colour;
flat in vec3 light;
flat in vec2 recess;
#endif
out vec4 pixel;

const vec3 LAMPLIGHT = vec3(1.0, 0.8, 0.48);
const float LIT_SHARE = 0.38;

void main() {
    vec2 width = fwidth(at) * 1.25 + 1e-4;
    // Once a tile is a few pixels wide, only its average is shown.
    vec2 clarity = clamp(1.6 - 2.4 * width, 0.0, 1.0);
    vec2 cover = mix(window.zw, stripes(at - window.xy, window.zw, width), clarity);
    float opening = cover.x * cover.y;
    float own = hash(floor(at) + building.x);
    float distinct = clarity.x * clarity.y;
    vec3 lamp = LAMPLIGHT * (building.y * mix(0.7 * LIT_SHARE, step(own, LIT_SHARE) * (0.5 + own), distinct));

#ifdef NEAR
    // The window lies behind the wall, so it slides as the eye moves and shows its reveals.
    vec2 within = (fract(at) - sight.xy / max(sight.z, 0.05) * recess - window.xy) / window.zw;
    vec2 within_width = width / window.zw;
    vec2 inside = clamp((0.5 - abs(within - 0.5)) / within_width + 0.5, 0.0, 1.0);
    inside = max(inside, step(1.0, window.zw));
    vec2 bars = stripes(within * panes.xy + 0.5 * panes.zw, panes.zw, within_width * panes.xy);
    vec2 rim = clamp((abs(within - 0.5) - 0.5 + panes.zw / panes.xy) / within_width + 0.5, 0.0, 1.0);
    bars = max(bars, rim * min(panes.zw / panes.xy / within_width, 1.0));

    float drawn = fract(own * 7.0) < pieces.w ? 0.2 + 0.6 * fract(own * 31.0) : -1.0;
    float blind = clamp((within.y - 1.0 + drawn) / within_width.y + 0.5, 0.0, 1.0);
    vec3 pane = glass * (0.8 + 0.25 * own + 0.3 * within.y);
    pane = mix(pane, vec3(0.72, 0.69, 0.62) * light, 0.42 * blind) + lamp;
    pane = mix(pane, frame_colour * light * 0.92, max(bars.x, bars.y));
    vec3 reveal = wall * (within.y > 1.0 ? 0.5 : 0.74);
    vec3 hole = mix(reveal, pane, inside.x * inside.y);
    vec3 face = wall * masonry(at * pieces.xy, width * pieces.xy, joints, pieces.z);
    pixel = vec4(mix(face, hole, opening) + fog, 1.0);
#else
    vec3 pane = glass + (glass - wall) * ((own - 0.5) * 0.3 * distinct) + lamp;
    pixel = vec4(mix(wall, pane, opening), 1.0);
#endif
}
