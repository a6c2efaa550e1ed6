"""A graph of the latest frames' times, and where they go."""

import numpy as np
from PIL import Image

from game.core.frame_times import KEPT_FRAMES, PARTS
from game.core.interval import Interval
from game.core.language import _, pgettext
from game.features.base import Context, Feature, Frame
from game.ui.labels import RIGHT, Label
from game.ui.overlay import Layer
from game.ui.shapes import BACKING, MUTED, WHITE, Colour, add_panel, add_texture, texture_of

_EVERY_S = 0.25
_LEFT, _RIGHT, _TOP, _GRAPH, _ROW = -264.0, -24.0, -240.0, 72, 19.0
_INKS = np.array([(86, 180, 233), (204, 121, 167), (0, 178, 130), (240, 200, 66), (225, 110, 40)])
_PAPER = (24, 29, 40)
_SCALES_MS = (4.0, 8.0, 17.0, 33.0, 67.0, 133.0, 267.0, 500.0)


def _colour(ink: np.ndarray) -> Colour:
    return ink[0] / 255, ink[1] / 255, ink[2] / 255, 1.0


def _time(time_ms: float) -> str:
    return _("{time:.1f} ms", time=time_ms)


def _graph(times_ms: np.ndarray, top_ms: float) -> Image.Image:
    """Stack each frame's parts in a column, the latest at the right."""
    levels_ms = np.linspace(top_ms, 0.0, _GRAPH)[:, None, None]
    padded = np.pad(times_ms, ((KEPT_FRAMES - len(times_ms), 0), (0, 0)))
    parts = (padded.cumsum(axis=1) <= levels_ms).sum(axis=2)
    return Image.fromarray(np.vstack([_INKS, _PAPER])[parts].astype(np.uint8))


class FrameGraph(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.global_actions = {"frame_times": self._toggle}
        self.is_wanted = False
        self.rows: dict[str, str] = {}
        self._root = context.screen.overlay.anchor(1, 1, Layer.CARDS)
        self._interval = Interval(_EVERY_S)

    def _toggle(self) -> None:
        self.is_wanted, self.rows = not self.is_wanted, {}
        self._root.node().remove_all_children()

    def show(self, frame: Frame) -> None:
        frames = self.context.frame_times.frames
        if self.is_wanted and frames and (self._interval.tick(frame.elapsed_s) or not self.rows):
            self._draw(1000 * np.array([list(one.values()) for one in frames]))

    def _draw(self, times_ms: np.ndarray) -> None:
        root, viewer, totals_ms = self._root, self.context.viewer, times_ms.sum(axis=1)
        median_ms, p99_ms = np.percentile(totals_ms, (50, 99))
        top_ms = next((one for one in _SCALES_MS if one > 1.5 * median_ms), _SCALES_MS[-1])
        means_ms = zip(PARTS, times_ms.mean(axis=0), strict=True)
        self.rows = {pgettext("frame", part): _time(mean_ms) for part, mean_ms in means_ms} | {
            _("Median frame"): _time(median_ms),
            _("Slowest 1%"): _time(p99_ms),
            _("Quality"): pgettext("quality", viewer.quality.name.title()),
            _("Resolution"): f"{viewer.scene.resolution_scale:.0%}",
            _("View distance"): _("{distance:.1f} km", distance=viewer.view_distance_m / 1000),
            _("Tiles to come"): str(len(viewer.streamer.missing)),
        }
        root.node().remove_all_children()
        under = _TOP - _GRAPH
        add_panel(
            root, (_LEFT - 10, _RIGHT + 10, under - _ROW * len(self.rows) - 12, _TOP + 10), BACKING
        )
        add_texture(root, (_LEFT, _RIGHT, under, _TOP), texture_of(_graph(times_ms, top_ms)))
        Label(root, (_LEFT + 4, _TOP - 13), 12, MUTED, text=f"{top_ms:g} ms")
        for row, (caption, value) in enumerate(self.rows.items()):
            level = under - _ROW * (row + 1)
            ink = _colour(_INKS[row]) if row < len(PARTS) else MUTED
            Label(root, (_LEFT, level), 15, ink, text=caption)
            Label(root, (_RIGHT, level), 15, WHITE, RIGHT, value)
