"""Writing names on the full map, the most important first, and none over another."""

import cmath
import math
from collections.abc import Sequence

import numpy as np

from game.features.map.chart import INK, Chart, Pin
from game.features.map.sheets import Name
from game.ui.labels import CENTRE, Label, letter_width
from game.ui.shapes import add_panel

_PIN = -1  # a rank
_STYLES = {
    _PIN: (15.0, INK),
    0: (24.0, (0.3, 0.33, 0.48, 1.0)),
    1: (16.0, (0.5, 0.18, 0.1, 1.0)),
    2: (14.0, INK),
    3: (12.5, (0.33, 0.31, 0.28, 1.0)),
}
_BACKING = (1.0, 1.0, 1.0, 0.72)
_MOST, _AGAIN_AFTER, _LONGEST_PIN = 130, 330.0, 32
_PIN_RADIUS, _GAP = 11.0, 1.5


class _Boxes:
    """Turned rectangles that are taken. Each is a middle, and a half of each of its two sides."""

    def __init__(self) -> None:
        self._rows = np.zeros((0, 3), complex)

    def add(self, middle: complex, along: complex, across: complex) -> None:
        self._rows = np.vstack([self._rows, (middle, along, across)])

    def touch(self, middle: complex, along: complex, across: complex) -> bool:
        """Two rectangles are apart just when the direction of one of their sides parts them."""
        sides = np.hstack([self._rows[:, 1:], np.tile((along, across), (len(self._rows), 1))])
        reaches = abs((sides[:, None, :] * sides[:, :, None].conj()).real).sum(axis=2)
        gaps = abs(((self._rows[:, :1] - middle) * sides.conj()).real)
        return bool((gaps < reaches).all(axis=1).any())


def write_names(chart: Chart, pins: Sequence[Pin]) -> list[str]:
    """Write the names that there is room for, and return them."""
    chart.writing.node().remove_all_children()
    names = [Name(_PIN, pin.text[:_LONGEST_PIN], pin.at_cm) for pin in pins if pin.text]
    printed = dict.fromkeys(name for one in chart.prints.values() for name in one.names or ())
    names += sorted(printed, key=lambda name: (name.rank, abs(name.at_cm - chart.middle_cm)))
    taken, written = _Boxes(), list[tuple[str, complex]]()
    for at_cm in (chart.player_cm, *(pin.at_cm for pin in pins)):
        taken.add(chart.place_of(at_cm), _PIN_RADIUS, 1j * _PIN_RADIUS)
    for rank, text, at_cm, way in names:
        (size, ink), spot = _STYLES[rank], chart.place_of(at_cm)
        if len(written) == _MOST or any(
            text == other and abs(spot - place) < _AGAIN_AFTER for other, place in written
        ):
            continue
        upright = (way if way.real >= 0 else -way) / abs(way)
        half = size * sum(map(letter_width, text)) / 2 + 5
        sides = upright * (half + _GAP), upright * 1j * (0.62 * size + _GAP)
        # A pin's name stands over or under it, and a street's may slide along the street.
        shifts = (24j, -24j) if rank in (_PIN, 1) else (0, 40j, -40j) if rank == 0 else (0, 30, -30)
        places = (spot + upright * shift for shift in shifts)
        if (at := next((one for one in places if not taken.touch(one, *sides)), None)) is None:
            continue
        taken.add(at, *sides)
        written.append((text, at))
        holder = chart.writing.attach_new_node("name")
        holder.set_pos_hpr(at.real, 0.0, at.imag, 0.0, 0.0, -math.degrees(cmath.phase(upright)))
        if rank < 2:
            add_panel(holder, (-half, half, -0.6 * size, 0.62 * size), _BACKING)
        Label(holder, (0.0, -0.3 * size), size, ink, CENTRE, text)
    return [text for text, _ in written]
