"""A real map beside the fitted city, at one scale, over the lengths of their segments."""

import math

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from game.core.fonts import runs
from game.workshop.fitting.similarity import Sample

_OVERSAMPLING = 2
_PANEL, _MARGIN, _HEADING, _CHART = 1500, 60, 190, 420  # before the picture is reduced
_PAPER, _LAND, _INK, _FAINT = "#ffffff", "#f1eee7", "#33302b", "#d8d3c8"
_COLOURS = ("#27496d", "#a8481f")
_CHART_BARS, _CHART_SHARE = 30, 0.98
_LONGEST_TITLE = 50


def _write(draw: ImageDraw.ImageDraw, at: complex, text: str, size: int, colour: str) -> None:
    for path, run in runs(text):
        font = ImageFont.truetype(path, size)
        draw.text((at.real, at.imag), run, colour, font, "ls")
        at += font.getlength(run)


def _round_below(value: float) -> float:
    unit = 10.0 ** math.floor(math.log10(value))
    return max(step * unit for step in (1, 2, 5, 10) if step * unit <= value * 1.001)


def _panel(sample: Sample, side_m: float, colour: str) -> Image.Image:
    """Draw a map with north up. If it does not fit, draw the part round its median junction."""
    image = Image.new("RGB", (_PANEL, _PANEL), _LAND)
    draw, network, scale = ImageDraw.Draw(image), sample.network, _PANEL / side_m
    points = network.points[network.junctions]
    axes = np.array([points.real, points.imag])
    fits = np.ptp(axes, axis=1) <= side_m
    middle = complex(*np.where(fits, (axes.min(1) + axes.max(1)) / 2, np.median(axes, axis=1)))
    ends = (network.points[network.pieces] - middle).conjugate() * scale
    for start, end in (ends[np.abs(ends).min(axis=1) < _PANEL] + _PANEL * (0.5 + 0.5j)).tolist():
        draw.line((start.real, start.imag, end.real, end.imag), colour, 4)
    return image


def _side_m(real: Sample) -> float:
    points = real.network.points[real.network.junctions]
    real_m, made_m = max(np.ptp(points.real), np.ptp(points.imag)), 2 * real.radius_m
    return 1.04 * float(np.clip(real_m, made_m, 1.8 * made_m))


def _caption(sample: Sample) -> str:
    return (
        "{segments_km2:.0f} segments in a km², of {straight_mean_m:.0f} ± {straight_sd_m:.0f} m; "
        "{dead_end:.0%} dead ends, {three_way:.0%} three-way, {four_way:.0%} four-way"
    ).format_map(sample.figures._asdict())


def _chart(draw: ImageDraw.ImageDraw, corner: complex, samples: tuple[Sample, Sample]) -> None:
    """`corner` is the chart's lower left corner."""
    width, height = 2 * _PANEL + _MARGIN, _CHART - 2 * _MARGIN
    longest_m = float(np.quantile(samples[0].lengths_m, _CHART_SHARE)) * 1.2
    edges_m = np.linspace(0, longest_m, _CHART_BARS + 1)
    shares = np.array(
        [np.histogram(one.lengths_m, edges_m)[0] / len(one.lengths_m) for one in samples]
    )
    step = width / _CHART_BARS
    for (side, bar), share in np.ndenumerate(shares / shares.max()):
        left = corner.real + step * (bar + 0.1 + 0.4 * side)
        box = (left, corner.imag - share * height, left + 0.4 * step, corner.imag)
        draw.rectangle(box, _COLOURS[side])
    draw.line((corner.real, corner.imag, corner.real + width, corner.imag), _FAINT, 3)
    for mark_m in np.arange(0, 0.97 * longest_m, _round_below(longest_m / 5)):
        _write(draw, corner + width * mark_m / longest_m + 46j, f"{mark_m:g} m", 36, _INK)
    _write(draw, corner + width - 420 - (height - 30) * 1j, "Segments, by length", 44, _INK)


def comparison(real: Sample, made: Sample, title: str) -> Image.Image:
    size = (2 * _PANEL + 3 * _MARGIN, _HEADING + _PANEL + _CHART + _MARGIN)
    image, side_m = Image.new("RGB", size, _PAPER), _side_m(real)
    draw = ImageDraw.Draw(image)
    for side, (sample, name) in enumerate(((real, title[:_LONGEST_TITLE]), (made, "Generated"))):
        left = _MARGIN + side * (_PANEL + _MARGIN)
        image.paste(_panel(sample, side_m, _COLOURS[side]), (left, _HEADING))
        _write(draw, left + 95j, name, 64, _COLOURS[side])
        _write(draw, left + 160j, _caption(sample), 38, _INK)
    bar_m, level = _round_below(side_m / 5), _HEADING + _PANEL + 24
    right = _MARGIN + bar_m * _PANEL / side_m
    draw.rectangle((_MARGIN, level, right, level + 10), _INK)
    _write(draw, complex(right + 16, level + 18), f"{bar_m:g} m", 36, _INK)
    _chart(draw, complex(_MARGIN, size[1] - 1.3 * _MARGIN), (real, made))
    return image.reduce(_OVERSAMPLING)
