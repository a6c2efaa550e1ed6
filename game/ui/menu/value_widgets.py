"""Widgets that set a value: the caption is on the left, and the value on the right."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

from game.core.language import _
from game.storage.settings import Span
from game.ui.labels import CENTRE, RIGHT
from game.ui.menu import style
from game.ui.menu.canvas import Box, Canvas
from game.ui.menu.lines import fitted
from game.ui.menu.style import PAD, SMALL
from game.ui.menu.widgets import (
    ACTIVATING,
    CAPTION_WIDTH,
    State,
    Widget,
    draw_backing,
    draw_caption,
)
from game.ui.shapes import ACCENT, MUTED, WHITE

Value = TypeVar("Value")
_STEPS = {"arrow_left": -1, "arrow_right": 1}
_READOUT_WIDTH = 52.0


def value_box(box: Box) -> Box:
    return box._replace(left=box.left + CAPTION_WIDTH, width=box.width - CAPTION_WIDTH - PAD)


@dataclass(eq=False)
class Slider(Widget):
    value: float
    span: Span
    readout: str
    change: Callable[[float], object]

    def press(self, stroke: str) -> bool:
        wanted = {name: self.value + way * self.span.step for name, way in _STEPS.items()}
        wanted |= {"home": self.span.least, "end": self.span.most}
        if stroke in wanted:
            self._set(wanted[stroke])
        return stroke in wanted

    def click(self, point: complex, box: Box) -> None:
        self.drag(point, box)

    def drag(self, point: complex, box: Box) -> None:
        track = self._track(box)
        share = (point.real - track.left) / track.width
        self._set(self.span.least + share * (self.span.most - self.span.least))

    def grip(self, box: Box) -> Box:
        track = self._track(box)
        return box._replace(left=track.left - PAD, width=track.width + PAD + 8)

    def draw(self, canvas: Canvas, box: Box, state: State) -> None:
        draw_backing(canvas, box, state)
        draw_caption(canvas, box, self.caption)
        track, level = self._track(box), box.middle.imag
        reach = track.width * (self.value - self.span.least) / (self.span.most - self.span.least)
        canvas.fill(track, style.TRACK)
        canvas.fill(track._replace(width=reach), ACCENT)
        canvas.fill(Box(track.left + reach - 4, level - 9, 8, 18), WHITE)
        canvas.write(self.readout, complex(box.right - PAD, level), SMALL, MUTED, RIGHT)

    def _set(self, value: float) -> None:
        least, most, step = self.span
        self.change(round(min(max(round(value / step) * step, least), most), 6))

    @staticmethod
    def _track(box: Box) -> Box:
        area = value_box(box)
        return Box(area.left + 4, box.middle.imag - 2, area.width - _READOUT_WIDTH - 4, 4)


@dataclass(eq=False)
class Toggle(Widget):
    is_on: bool
    change: Callable[[bool], object]

    def press(self, stroke: str) -> bool:
        is_mine = stroke in ACTIVATING or stroke in _STEPS
        if is_mine:
            self.change(not self.is_on)
        return is_mine

    def draw(self, canvas: Canvas, box: Box, state: State) -> None:
        draw_backing(canvas, box, state)
        draw_caption(canvas, box, self.caption)
        level = box.middle.imag
        slot = Box(value_box(box).left + 4, level - 10, 40, 20)
        canvas.fill(slot, ACCENT if self.is_on else style.TRACK)
        knob = Box(slot.left + 3 + 20 * self.is_on, level - 7, 14, 14)
        canvas.fill(knob, style.INK if self.is_on else WHITE)
        at = complex(box.right - PAD, level)
        canvas.write(_("On") if self.is_on else _("Off"), at, SMALL, MUTED, RIGHT)


@dataclass(eq=False)
class Chooser(Widget, Generic[Value]):
    value: Value
    names: Mapping[Value, str]
    change: Callable[[Value], object]

    def press(self, stroke: str) -> bool:
        step = 1 if stroke in ACTIVATING else _STEPS.get(stroke, 0)
        if step:
            values = list(self.names)
            self.change(values[(values.index(self.value) + step) % len(values)])
        return bool(step)

    def grip(self, box: Box) -> Box:
        left = value_box(box).left - PAD
        return box._replace(left=left, width=box.right - left)

    def click(self, point: complex, box: Box) -> None:
        area = value_box(box)
        self.press("arrow_left" if point.real < area.left + area.width / 4 else "arrow_right")

    def draw(self, canvas: Canvas, box: Box, state: State) -> None:
        draw_backing(canvas, box, state)
        draw_caption(canvas, box, self.caption)
        area, level = value_box(box), box.middle.imag
        colour = ACCENT if state.has_focus or state.is_hovered else style.FAINT
        canvas.write(
            "\N{SINGLE LEFT-POINTING ANGLE QUOTATION MARK}",
            complex(area.left + 3, level - 2),
            28,
            colour,
        )
        canvas.write(
            "\N{SINGLE RIGHT-POINTING ANGLE QUOTATION MARK}",
            complex(area.right, level - 2),
            28,
            colour,
            RIGHT,
        )
        name, size = fitted(self.names[self.value], 17, area.width - 2 * PAD - 8)
        canvas.write(name, area.middle, size, WHITE, CENTRE)
