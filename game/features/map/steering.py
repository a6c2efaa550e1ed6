"""Panning and zooming the full map, and telling a click on it from a drag."""

from collections.abc import Sequence

from engine.core.plane import clamp
from game.features.map.chart import Chart
from game.input.snapshot import Input
from game.ui.shapes import Frame, contains

ZOOMS_CM = (28.0, 40.0, 60.0, 90.0, 135.0, 200.0, 300.0, 450.0, 700.0)  # to a unit of the overlay
FIRST_ZOOM_CM = 90.0
_PAN_PER_S = 520.0
_PANS = {"forward": 1j, "back": -1j, "left": -1, "right": 1}
_ZOOM_KEYS = {"wheel_up": -1, "=": -1, "page_up": -1, "wheel_down": 1, "-": 1, "page_down": 1}
_LONGEST_CLICK = 6.0  # how far the pointer may slip


class Steering:
    def __init__(self, chart: Chart) -> None:
        self._chart = chart
        self._pressed_at: complex | None = None  # while the button is down
        self._grip_cm: complex | None = None  # once that has become a drag

    def steer(self, given: Input, pointer: complex | None, *, is_over: bool) -> complex | None:
        """Return where the map was clicked, once the button is let go."""
        chart = self._chart
        way = sum(_PANS.get(action, 0) for action in given.held_actions)
        chart.middle_cm += way * _PAN_PER_S * given.elapsed_s * chart.cm_per_unit
        keys = (key for key in given.pressed if is_over or not key.startswith("wheel"))
        if steps := sum(_ZOOM_KEYS.get(key, 0) for key in keys):
            self._zoom(steps, pointer if is_over else None)
        if "mouse1" in given.pressed:
            self._pressed_at, self._grip_cm = pointer if is_over else None, None
        elif (start := self._pressed_at) is not None:
            if given.is_dragging and pointer is not None:
                self._drag(start, pointer)
            elif not given.is_dragging:
                self._pressed_at = None
                return start if self._grip_cm is None else None
        return None

    def bring_into(self, frame: Frame, points_cm: Sequence[complex]) -> None:
        """Pan, and zoom out if need be, unless some points are all in a frame already."""
        chart, (left, right, bottom, top) = self._chart, frame
        if all(contains(frame, chart.spot_of(one)) for one in points_cm):
            return
        easts, norths = [one.real for one in points_cm], [one.imag for one in points_cm]
        low, high = complex(min(easts), min(norths)), complex(max(easts), max(norths))
        least_cm = max((high - low).real / (right - left), (high - low).imag / (top - bottom))
        fitting = (one for one in ZOOMS_CM if one >= max(least_cm, chart.cm_per_unit))
        chart.cm_per_unit = next(fitting, ZOOMS_CM[-1])
        middle = complex(left + right, bottom + top) / 2
        chart.middle_cm += (low + high) / 2 - chart.point_at(middle)

    def _drag(self, start: complex, pointer: complex) -> None:
        if self._grip_cm is None and abs(pointer - start) > _LONGEST_CLICK:
            self._grip_cm = self._chart.point_at(start)
        if self._grip_cm is not None:
            self._chart.middle_cm += self._grip_cm - self._chart.point_at(pointer)

    def _zoom(self, steps: int, pointer: complex | None) -> None:
        chart = self._chart
        pivot = chart.middle_cm if pointer is None else chart.point_at(pointer)
        zoom_cm = ZOOMS_CM[
            int(clamp(ZOOMS_CM.index(chart.cm_per_unit) + steps, 0, len(ZOOMS_CM) - 1))
        ]
        chart.middle_cm = pivot + (chart.middle_cm - pivot) * zoom_cm / chart.cm_per_unit
        chart.cm_per_unit = zoom_cm
