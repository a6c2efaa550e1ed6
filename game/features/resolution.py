"""The scene's resolution: as the player set it, or as low as a steady rate needs."""

import statistics

from game.features.base import Context, Feature, Frame

SCALES = (1.0, 0.75, 0.6, 0.5)
# These lie on either side of 30 FPS, so that waiting for any screen is not taken for slowness.
_SLOW_S, _QUICK_S = 0.036, 0.030
_JUDGED_S, _FEWEST_FRAMES = 2.0, 5


def next_scale(scale: float, drawing_s: float, rest_s: float) -> float:
    """Step down if drawing makes frames slow, and up if they would still be quick there."""
    if drawing_s + rest_s > _SLOW_S and drawing_s > rest_s:
        return max((one for one in SCALES if one < scale), default=scale)
    larger = min((one for one in SCALES if one > scale), default=scale)
    return larger if drawing_s * (larger / scale) ** 2 + rest_s < _QUICK_S else scale


class Resolution(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._frames: list[tuple[float, float]] = []  # each one's drawing, and the rest of it
        self._judged_s = 0.0

    def advance(self, frame: Frame) -> None:
        context = self.context
        scene, settings, frames = context.viewer.scene, context.settings, context.frame_times.frames
        if settings.resolution_scale or settings.quality or not context.viewer.display.is_window:
            scene.resolution_scale = settings.resolution_scale or 1.0
        elif frames and not frame.is_paused:
            drawing_s = frames[-1]["Drawing"]
            self._frames.append((drawing_s, sum(frames[-1].values()) - drawing_s))
            self._judged_s += frame.elapsed_s
            if self._judged_s > _JUDGED_S and len(self._frames) >= _FEWEST_FRAMES:
                medians_s = map(statistics.median, zip(*self._frames, strict=True))
                scene.resolution_scale = next_scale(scene.resolution_scale, *medians_s)
                self._frames, self._judged_s = [], 0.0
