"""A plan as an SVG 1.1 drawing. Its unit is the centimetre, from the square's top left corner."""

import cmath
import math
import re
from collections.abc import Iterator
from typing import BinaryIO
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

from engine.city import City
from engine.core.hashing import key_id
from engine.plan import Plan, Points, StreetRecord
from game.core import map_style
from game.core.credit import credit_of
from game.core.errors import one_line
from game.core.map_icons import GLYPH_SHARE, GLYPH_SIDE, GROUPS, RIM_SHARE
from game.core.map_labels import Box
from game.core.street_runs import straight_runs
from game.workshop.maps.places import PlaceLabels

_PIXELS = 1600
_LETTER_WIDTH = 0.6  # a guess, in heights of a letter: the viewer chooses the font
_NOT_IN_XML = re.compile("[\ufffe\uffff]")


def _add(parent: Element, tag: str, text: str | None = None, **attributes: object) -> Element:
    element = SubElement(parent, tag)
    for name, value in attributes.items():
        element.set(name.replace("_", "-"), f"{value:.8g}" if type(value) is float else str(value))
    if text is not None:
        element.text = _NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", one_line(text))
    return element


class _Drawing:
    def __init__(self, plan: Plan) -> None:
        self.side = side = 2 * plan["radius_cm"]
        self.pixel = side / _PIXELS
        self.root = Element("svg", xmlns="http://www.w3.org/2000/svg", version="1.1")
        self.root.attrib |= {"width": str(_PIXELS), "height": str(_PIXELS)}
        self.root.set("viewBox", f"0 0 {side} {side}")
        self._west = plan["centre_cm"][0] - plan["radius_cm"]
        self._north = plan["centre_cm"][1] + plan["radius_cm"]
        _add(self.root, "title", f"Everstreet, seed {plan['seed']}")
        square = _add(_add(self.root, "defs"), "clipPath", id="square")
        _add(square, "rect", width=side, height=side)
        _add(self.root, "rect", width=side, height=side, fill=map_style.PAPER)

    def layer(self, name: str, **attributes: object) -> Element:
        return _add(self.root, "g", None, id=name, clip_path="url(#square)", **attributes)

    def points(self, points: Points) -> str:
        return " ".join(f"{x - self._west},{self._north - y}" for x, y in points)

    def polygon(self, parent: Element, name: str, points: Points, **style: str) -> None:
        _add(parent, "polygon", None, id=name, **style, points=self.points(points))

    def in_pixels(self, point: list[int]) -> complex:
        return complex(point[0] - self._west, self._north - point[1]) / self.pixel


def _draw_streets(drawing: _Drawing, plan: Plan) -> None:
    round_ends = {"stroke_linecap": "round", "stroke_linejoin": "round"}
    for is_middle, name in enumerate(("street-edges", "streets")):
        layer = drawing.layer(name, fill="none", **round_ends)
        for kind, colours in map_style.STREET_COLOURS.items():
            streets = [one for one in plan["streets"] if map_style.kind_of(one) == kind]
            group = _add(layer, "g", id=f"{kind}-{name}", stroke=colours[is_middle])
            for street in streets:
                width = street["width_cm"] + (0 if is_middle else 1.5 * drawing.pixel)
                points = drawing.points(street["points"])
                line = _add(group, "polyline", stroke_width=width, points=points)
                if is_middle:
                    line.set("id", f"street-{street['id']}")
                    _add(line, "title", street["name"])
                elif street.get("is_bridge"):
                    line.attrib |= {"stroke": map_style.BRIDGE_EDGE, "stroke-linecap": "butt"}
    if arrows := list(map_style.one_way_arrows(plan)):
        layer = drawing.layer("one-way-arrows", fill=map_style.ARROW)
        for arrow in arrows:
            _add(layer, "polygon", points=drawing.points(arrow))


def _draw_ground(drawing: _Drawing, plan: Plan) -> None:
    """Each piece has a rim of its own colour, or a viewer would show the seams between them."""
    rim = {"stroke_width": drawing.pixel, "stroke_linejoin": "round"}
    for name, areas in (("area", plan.get("areas")), ("water", plan.get("waters"))):
        layer = drawing.layer(f"{name}s", **rim) if areas else drawing.root
        for area in areas or ():
            fill = map_style.COVER_COLOURS.get(area["cover"], map_style.WATER)
            drawing.polygon(layer, f"{name}-{area['id']}", area["polygon"], fill=fill, stroke=fill)
    if paths := plan.get("paths"):
        layer = drawing.layer("paths", fill="none", stroke=map_style.PATH, stroke_linecap="round")
        for path in paths:
            width, points = map_style.PATH_SHARE * path["width_cm"], drawing.points(path["points"])
            _add(layer, "polyline", id=f"path-{path['id']}", stroke_width=width, points=points)


def _draw_plots(drawing: _Drawing, plan: Plan) -> None:
    layer = drawing.layer("lots")
    uses = {
        use: _add(layer, "g", id=f"{use}-lots", fill=fill)
        for use, fill in map_style.LOT_COLOURS.items()
    }
    for lot in plan["lots"]:
        drawing.polygon(uses[lot["use"]], f"lot-{lot['id']}", lot["polygon"])
    layer = drawing.layer("lakes", fill=map_style.WATER)
    for lake in plan["lakes"]:
        drawing.polygon(layer, f"lake-{lake['id']}", lake["polygon"])
    _draw_streets(drawing, plan)
    layer = drawing.layer("buildings", stroke=map_style.LOT_COLOURS["building"], stroke_width=30)
    for building in plan["buildings"]:
        fill = map_style.building_colour(building["height_cm"])
        drawing.polygon(layer, f"building-{building['id']}", building["footprint"], fill=fill)


def _street_labels(
    drawing: _Drawing, streets: list[StreetRecord]
) -> Iterator[tuple[str, complex, complex, float]]:
    """Yield once each name that fits a straight of its street, with middle, direction and size."""
    straights = [
        (drawing.in_pixels(start), drawing.in_pixels(end), street)
        for street in streets
        if "kind" not in street
        for start, end in zip(street["points"], street["points"][1:], strict=False)
    ]
    real = [one for one in streets if "kind" in one]
    widest = {one["name"]: one for one in sorted(real, key=lambda one: one["width_cm"])}
    lines = ((one["name"], [*map(drawing.in_pixels, one["points"])]) for one in real)
    straights += [(start, end, widest[name]) for name, start, end in straight_runs(lines)]
    named = set()
    for start, end, street in sorted(straights, key=lambda one: -abs(one[1] - one[0])):
        name, middle = street["name"], (start + end) / 2
        size = 0.75 * street["width_cm"] / drawing.pixel
        length = _LETTER_WIDTH * size * len(name)
        is_inside = all(
            length / 2 < one < _PIXELS - length / 2 for one in (middle.real, middle.imag)
        )
        if is_inside and length < abs(end - start) and name not in named:
            named.add(name)
            yield name, middle, end - start if end.real >= start.real else start - end, size


def _write(layer: Element, text: str, middle: complex, size: float) -> Box:
    """Write over a white copy, since SVG 1.1 paints a stroke on top of its letters."""
    margin = min(_LETTER_WIDTH * size * len(text), _PIXELS) / 2
    place = {"x": min(max(middle.real, margin), _PIXELS - margin), "y": middle.imag}
    halo = {"stroke": "white", "stroke_width": size / 3.5, "stroke_linejoin": "round"}
    _add(layer, "text", text, font_size=size, **place, **halo)
    _add(layer, "text", text, font_size=size, **place)
    return Box(complex(place["x"], middle.imag - size / 4), margin, 0.6j * size)


def _draw_places(layer: Element, labels: PlaceLabels) -> None:
    """An icon is drawn in its glyph's units."""
    radius, middle = GLYPH_SIDE / GLYPH_SHARE / 2, GLYPH_SIDE / 2
    rim = 2 * radius * RIM_SHARE
    for icon in labels.icons:
        place, group = icon.shown.place, GROUPS[icon.shown.group]
        at, scale = labels.pixel(icon.at), icon.radius * labels.scale / radius
        moves = f"translate({at.real:.2f} {at.imag:.2f}) scale({scale:.3f})"
        moves += f" translate({-middle:g} {-middle:g})"
        own = _add(layer, "g", id=f"place-{key_id(place.key)}", transform=moves, fill="white")
        _add(own, "title", place.name)
        paint = {"fill": group.colour, "stroke": "white", "stroke_width": rim}
        _add(own, "circle", None, cx=middle, cy=middle, r=radius - rim / 2, **paint)
        for polygon in () if icon.is_dot else group.glyph:
            _add(own, "polygon", points=polygon)
    for text in labels.texts:
        size, own = text.style.size * labels.scale, _add(layer, "g", fill=text.style.colour)
        _write(own, text.text, labels.pixel(text.box.middle) + 0.3j * size, size)


def _draw_labels(drawing: _Drawing, city: City, plan: Plan) -> None:
    """Draw labels in pixels, since browsers cap the size of a font."""
    font = {"font_family": "'Source Sans Pro', 'DejaVu Sans', sans-serif", "text_anchor": "middle"}
    in_pixels = f"scale({drawing.pixel:.8g})"
    labels = _add(drawing.root, "g", id="labels", transform=in_pixels, fill=map_style.INK, **font)
    layer = _add(labels, "g", id="street-names", font_size=10)
    taken = []
    for name, middle, direction, size in _street_labels(drawing, plan["streets"]):
        turn_deg = math.degrees(cmath.phase(direction))
        moves = f"translate({middle.real:.2f} {middle.imag:.2f}) rotate({turn_deg:.2f})"
        _add(layer, "text", name, y=3.3, transform=f"{moves} scale({size / 10:.4f})")
        way = direction / abs(direction) * size / 2
        taken.append(Box(middle, way * _LETTER_WIDTH * len(name), way * 1j))
    layer = _add(labels, "g", id="neighbourhoods")
    for spot, name in map_style.neighbourhoods(city, plan):
        taken.append(_write(layer, name, spot * _PIXELS, 28))
    layer, length_m = _add(labels, "g", id="scale"), map_style.scale_bar_m(plan)
    width, level = 100 * length_m / drawing.pixel, _PIXELS - 40
    _add(layer, "rect", x=40, y=level, width=width, height=8, stroke="white", stroke_width=2)
    taken.append(_write(layer, f"{length_m:g} m", complex(40 + width / 2, level - 10), 22))
    if credit := credit_of(city.design):
        size = min(20.0, 0.7 * _PIXELS / (_LETTER_WIDTH * len(credit)))
        corner = complex(_PIXELS, _PIXELS - 10)
        taken.append(_write(_add(labels, "g", id="credit"), credit, corner, size))
    _draw_places(_add(labels, "g", id="places"), PlaceLabels(city, plan, _PIXELS, taken))


def write_svg(city: City, plan: Plan, file: BinaryIO) -> None:
    drawing = _Drawing(plan)
    _draw_ground(drawing, plan)
    _draw_plots(drawing, plan)
    _draw_labels(drawing, city, plan)
    indent(drawing.root, "")
    ElementTree(drawing.root).write(file, "utf-8", xml_declaration=True)
