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
_ALONG = np.linspace(-0.5, 0.5, 7)


def write_names(chart: Chart, pins: Sequence[Pin]) -> list[str]:
    """Write the names that there is room for, and return them."""
    chart.writing.node().remove_all_children()
    names = [Name(_PIN, pin.text[:_LONGEST_PIN], pin.at_cm) for pin in pins if pin.text]
    printed = dict.fromkeys(name for one in chart.prints.values() for name in one.names)
    names += sorted(printed, key=lambda name: (name.rank, abs(name.at_cm - chart.middle_cm)))
    taken, written = np.zeros(0, complex), list[tuple[str, complex]]()
    for rank, text, at_cm, way in names:
        (size, ink), at = _STYLES[rank], chart.place_of(at_cm) + 18j * (rank in (_PIN, 1))
        if len(written) == _MOST or any(
            text == other and abs(at - place) < _AGAIN_AFTER for other, place in written
        ):
            continue
        upright = (way if way.real >= 0 else -way) / abs(way)
        points = at + upright * _ALONG * size * sum(map(letter_width, text))
        if np.abs(taken[:, None] - points).min(initial=math.inf) < size + 4:
            continue
        taken = np.append(taken, points)
        written.append((text, at))
        holder = chart.writing.attach_new_node("name")
        holder.set_pos_hpr(at.real, 0.0, at.imag, 0.0, 0.0, -math.degrees(cmath.phase(upright)))
        if rank < 2:
            half = abs(points[0] - at) + 5
            add_panel(holder, (-half, half, -0.6 * size, 0.62 * size), _BACKING)
        Label(holder, (0.0, -0.3 * size), size, ink, CENTRE, text)
    return [text for text, _ in written]
