"""The four patterns of minor streets, as maps from a lattice of indices to the ground.

An index is (column + i row). Between whole indices the map traces the street's curve.
"""

import math

from engine.core.hashing import chance, mix, noise, text_key
from engine.core.jit import helper
from engine.core.plane import length, snap
from engine.core.rings import Ring, middle
from engine.core.structs import Struct
from engine.core.trig import direction
from engine.world.rules import Pattern, Rules
from engine.world.zones import Zone, lattice_index, lattice_point

MAX_TEMPLATE_SIDE = 64
SPOKES = 12
_HUB_RADIUS_BLOCKS = 0.7
_WARP_ALONG = text_key("warp along")
_WARP_ACROSS = text_key("warp across")


class Template(Struct):
    """A template lays a pattern over a quarter. If radial, columns are rings and rows spokes."""

    zone: Zone  # relative to the quarter's origin
    pattern: int
    first: complex
    column_count: int
    row_count: int


@helper
def place_template(rules: Rules, template: Template, outline: Ring, key: int) -> None:
    """Cover an outline. A grid keeps its zone's lattice, so it runs on through other quarters."""
    zone = template.zone
    district = rules.districts[zone.district]
    template.pattern = district.pattern
    if district.pattern != Pattern.GRID:
        zone.key, zone.centre = key, snap(middle(outline))
    if district.pattern == Pattern.RADIAL:
        zone.axis = direction(360.0 * chance(key, 0))
    west, east, south, north, furthest = math.inf, -math.inf, math.inf, -math.inf, 0.0
    for k in range(outline.count):
        index = lattice_index(rules, zone, outline.points[k])
        west, east = min(west, index.real), max(east, index.real)
        south, north = min(south, index.imag), max(north, index.imag)
        furthest = max(furthest, length(outline.points[k] - zone.centre))
    template.first = complex(math.floor(west) - 1, math.floor(south) - 1)
    template.column_count = min(int(east - template.first.real) + 3, MAX_TEMPLATE_SIDE)
    template.row_count = min(int(north - template.first.imag) + 3, MAX_TEMPLATE_SIDE)
    if district.pattern == Pattern.RADIAL:
        template.first, template.row_count = 0j, SPOKES
        template.column_count = min(int(furthest / district.block_width_cm) + 2, MAX_TEMPLATE_SIDE)


@helper
def template_point(rules: Rules, template: Template, index: complex) -> complex:
    zone = template.zone
    district = rules.districts[zone.district]
    if template.pattern == Pattern.RADIAL:
        radius = (index.real + _HUB_RADIUS_BLOCKS) * district.block_width_cm
        return zone.centre + snap(zone.axis * direction(360.0 * index.imag / SPOKES) * radius)
    if template.pattern != Pattern.GRID:
        place = index * (1.0 / district.warp_blocks)
        along = noise(mix(zone.key, _WARP_ALONG), place)
        across = noise(mix(zone.key, _WARP_ACROSS), place + (0.5 + 0.5j))
        index += complex(2.0 * along - 1.0, 2.0 * across - 1.0) * district.warp
    return lattice_point(rules, zone, index)


@helper
def row_stride(template: Template, column: int) -> int:
    """The hub has room for every other spoke only."""
    return 2 if template.pattern == Pattern.RADIAL and column == 0 else 1
