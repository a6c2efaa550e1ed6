"""Drawing a plan as a map."""

import math
from collections import defaultdict

from PIL import Image, ImageDraw, ImageFont

from engine.city import City
from engine.plan import Plan, Points
from game.errors import printable
from game.fonts import runs

_SIZE = 1600
_OVERSAMPLING = 2
_PAPER, _INK = "#e9e5dc", "#33302b"
_LOT_COLOURS = {
    "building": "#e3ded2",
    "yard": "#d3dfbd",
    "park": "#a9d08e",
    "square": "#f0e4c3",
    "parking": "#d4d2d0",
}
_STREET_COLOURS = {"minor": ("#cbc5b8", "#ffffff"), "main": ("#cfa048", "#fbd983")}
_LOW_BUILDING, _TALL_BUILDING, _TALL_CM = (205, 180, 158), (74, 84, 122), 11_000
_NAME_SAMPLES = 24  # a side, for finding neighbourhoods
_SMALLEST_NAMED_SHARE = 0.02


class _Sheet:
    def __init__(self, plan: Plan) -> None:
        self.side = _SIZE * _OVERSAMPLING
        self.image = Image.new("RGB", (self.side, self.side), _PAPER)
        self.draw = ImageDraw.Draw(self.image)
        self.pixels_per_cm = self.side / (2 * plan["radius_cm"])
        self._west = plan["centre_cm"][0] - plan["radius_cm"]
        self._north = plan["centre_cm"][1] + plan["radius_cm"]

    def pixels(self, points: Points) -> list[tuple[float, float]]:
        scale = self.pixels_per_cm
        return [((x - self._west) * scale, (self._north - y) * scale) for x, y in points]

    def world(self, x: float, y: float) -> complex:
        return complex(
            self._west + round(x / self.pixels_per_cm), self._north - round(y / self.pixels_per_cm)
        )

    def line(self, points: Points, width: float, colour: str) -> None:
        pixels = self.pixels(points)
        self.draw.line(pixels, colour, max(round(width), 1), joint="curve")
        for end in (pixels[0], pixels[-1]):
            self.draw.circle(end, max(width / 2 - 0.5, 0.0), colour)

    def write(self, middle: tuple[float, float], text: str, size: int) -> None:
        fonts = [(ImageFont.truetype(path, size), run) for path, run in runs(printable(text))]
        width = sum(font.getlength(run) for font, run in fonts)
        x = min(max(middle[0] - width / 2, size), self.side - width - size)
        for font, run in fonts:
            self.draw.text(
                (x, middle[1]), run, _INK, font, "ls", stroke_width=size // 7, stroke_fill="white"
            )
            x += font.getlength(run)


def _building_colour(height_cm: int) -> tuple[int, ...]:
    share = min(height_cm / _TALL_CM, 1.0) ** 0.75
    return tuple(
        round(low + (tall - low) * share)
        for low, tall in zip(_LOW_BUILDING, _TALL_BUILDING, strict=True)
    )


def _draw_streets(sheet: _Sheet, plan: Plan) -> None:
    for layer, border in enumerate((3.0, 0.0)):
        for kind, colours in _STREET_COLOURS.items():
            for street in plan["streets"]:
                if street["class"] == kind:
                    width = street["width_cm"] * sheet.pixels_per_cm + border
                    sheet.line(street["points"], width, colours[layer])


def _write_neighbourhoods(sheet: _Sheet, city: City) -> None:
    samples: dict[int, list[complex]] = defaultdict(list)
    steps = [(k + 0.5) * sheet.side / _NAME_SAMPLES for k in range(_NAME_SAMPLES)]
    for x in steps:
        for y in steps:
            samples[int(city.layout.zone_at(sheet.world(x, y)).key)].append(complex(x, y))
    for spots in samples.values():
        if len(spots) >= _SMALLEST_NAMED_SHARE * _NAME_SAMPLES**2:
            middle = sum(spots) / len(spots)
            name = city.names.of_place(sheet.world(middle.real, middle.imag))
            sheet.write((middle.real, middle.imag), name, 60)


def _draw_scale(sheet: _Sheet, plan: Plan) -> None:
    longest_m = plan["radius_cm"] / 200
    unit_m = 10.0 ** math.floor(math.log10(longest_m))
    length_m = max(step * unit_m for step in (1, 2, 5) if step * unit_m <= longest_m)
    left, level, width = 80, sheet.side - 80, length_m * 100 * sheet.pixels_per_cm
    sheet.draw.rectangle((left, level, left + width, level + 16), _INK, "white", 4)
    sheet.write((left + width / 2, level - 20), f"{length_m:g} m", 48)


def draw_map(city: City, plan: Plan) -> Image.Image:
    """North is up, and taller buildings are darker."""
    sheet = _Sheet(plan)
    for lot in plan["lots"]:
        sheet.draw.polygon(sheet.pixels(lot["polygon"]), _LOT_COLOURS[lot["use"]])
    _draw_streets(sheet, plan)
    outline = _LOT_COLOURS["building"] if sheet.pixels_per_cm > 0.012 else None
    for building in plan["buildings"]:
        colour = _building_colour(building["height_cm"])
        sheet.draw.polygon(sheet.pixels(building["footprint"]), colour, outline)
    _write_neighbourhoods(sheet, city)
    _draw_scale(sheet, plan)
    return sheet.image.reduce(_OVERSAMPLING)
