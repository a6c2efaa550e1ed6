"""Drawing a plan as a picture."""

import functools
from typing import Any

from PIL import Image, ImageDraw, ImageFont

from engine.city import City
from engine.plan import Plan, Points
from game.core import map_style
from game.core.credit import credit_of, with_credit
from game.core.fonts import runs
from game.core.map_icons import draw_icon
from game.core.map_labels import Box
from game.workshop.maps.places import PlaceLabels

_SIZE = 1600
_OVERSAMPLING = 2


class _Sheet:
    def __init__(self, plan: Plan) -> None:
        self.side = _SIZE * _OVERSAMPLING
        self.image = Image.new("RGB", (self.side, self.side), map_style.PAPER)
        self.draw = ImageDraw.Draw(self.image)
        self.written: list[Box] = []
        self.pixels_per_cm = self.side / (2 * plan["radius_cm"])
        self._west = plan["centre_cm"][0] - plan["radius_cm"]
        self._north = plan["centre_cm"][1] + plan["radius_cm"]

    def pixels(self, points: Points) -> list[tuple[float, float]]:
        scale = self.pixels_per_cm
        return [((x - self._west) * scale, (self._north - y) * scale) for x, y in points]

    def line(self, points: Points, width: float, colour: str, *, has_caps: bool = True) -> None:
        pixels = self.pixels(points)
        self.draw.line(pixels, colour, max(round(width), 1), joint="curve")
        for end in (pixels[0], pixels[-1]) if has_caps else ():
            self.draw.circle(end, max(width / 2 - 0.5, 0.0), colour)

    def write(
        self, middle: tuple[float, float], text: str, size: int, ink: str = map_style.INK
    ) -> None:
        fonts = [(ImageFont.truetype(path, size), run) for path, run in runs(text)]
        width = sum(font.getlength(run) for font, run in fonts)
        x = min(max(middle[0] - width / 2, 0), self.side - width)
        self.written.append(
            Box(complex(x + width / 2, middle[1] - size / 4), width / 2, 0.6j * size)
        )
        halo: dict[str, Any] = {"stroke_width": size // 7, "stroke_fill": "white"}
        for font, run in fonts:
            self.draw.text((x, middle[1]), run, ink, font, "ls", **halo)
            x += font.getlength(run)


def _draw_streets(sheet: _Sheet, plan: Plan, *, are_bridges: bool) -> None:
    streets = [one for one in plan["streets"] if one.get("is_bridge", False) == are_bridges]
    for layer, border in enumerate((3.0, 0.0)):
        for kind, colours in map_style.STREET_COLOURS.items():
            for street in (one for one in streets if map_style.kind_of(one) == kind):
                width = street["width_cm"] * sheet.pixels_per_cm + border
                if are_bridges and border:
                    sheet.line(street["points"], width + 2, map_style.BRIDGE_EDGE, has_caps=False)
                else:
                    sheet.line(street["points"], width, colours[layer])


def _draw_ground(sheet: _Sheet, plan: Plan) -> None:
    for area in plan.get("areas", ()):
        sheet.draw.polygon(sheet.pixels(area["polygon"]), map_style.COVER_COLOURS[area["cover"]])
    for water in plan.get("waters", ()):
        sheet.draw.polygon(sheet.pixels(water["polygon"]), map_style.WATER)
    for path in plan.get("paths", ()):
        width = map_style.PATH_SHARE * path["width_cm"] * sheet.pixels_per_cm
        sheet.line(path["points"], width, map_style.PATH)


def _draw_scale(sheet: _Sheet, plan: Plan) -> None:
    length_m = map_style.scale_bar_m(plan)
    left, level, width = 80, sheet.side - 80, length_m * 100 * sheet.pixels_per_cm
    sheet.draw.rectangle((left, level, left + width, level + 16), map_style.INK, "white", 4)
    sheet.write((left + width / 2, level - 20), f"{length_m:g} m", 48)


def _draw_places(sheet: _Sheet, labels: PlaceLabels) -> None:
    picture_of = functools.cache(draw_icon)
    for icon in labels.icons:
        side = round(2 * icon.radius * labels.scale)
        picture = picture_of(icon.shown.group, side, has_glyph=not icon.is_dot)
        corner = labels.pixel(icon.at) - side * (0.5 + 0.5j)
        sheet.image.paste(picture, (round(corner.real), round(corner.imag)), picture)
    for text in labels.texts:
        middle, size = labels.pixel(text.box.middle), round(text.style.size * labels.scale)
        sheet.write((middle.real, middle.imag + 0.3 * size), text.text, size, text.style.colour)


def draw_map(city: City, plan: Plan) -> Image.Image:
    """North is up, and taller buildings are darker."""
    sheet = _Sheet(plan)
    _draw_ground(sheet, plan)
    for lot in plan["lots"]:
        sheet.draw.polygon(sheet.pixels(lot["polygon"]), map_style.LOT_COLOURS[lot["use"]])
    for lake in plan["lakes"]:
        sheet.draw.polygon(sheet.pixels(lake["polygon"]), map_style.WATER)
    _draw_streets(sheet, plan, are_bridges=False)
    _draw_streets(sheet, plan, are_bridges=True)
    for arrow in map_style.one_way_arrows(plan):
        sheet.draw.polygon(sheet.pixels(arrow), map_style.ARROW)
    outline = map_style.LOT_COLOURS["building"] if sheet.pixels_per_cm > 0.012 else None
    for building in plan["buildings"]:
        colour = map_style.building_colour(building["height_cm"])
        sheet.draw.polygon(sheet.pixels(building["footprint"]), colour, outline)
    for spot, name in map_style.neighbourhoods(city, plan):
        sheet.write((spot.real * sheet.side, spot.imag * sheet.side), name, 60)
    _draw_scale(sheet, plan)
    _draw_places(sheet, PlaceLabels(city, plan, sheet.side, sheet.written))
    return with_credit(sheet.image.reduce(_OVERSAMPLING), credit_of(city.design))
