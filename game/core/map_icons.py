"""The colour, name and icon of each group of places, for maps in any format."""

from typing import NamedTuple

from PIL import Image, ImageDraw

from engine.world.kinds import LANDMARK_GROUP
from game.core.language import N_

GLYPH_SIDE = 12.0  # glyphs are drawn in a square this wide, from its top left corner
GLYPH_SHARE, RIM_SHARE = 0.6, 0.09  # of an icon's width
_OVERSAMPLING = 3


class Group(NamedTuple):
    label: str
    colour: str
    glyph: tuple[str, ...]  # white polygons, each as SVG lists its points


_STAR = ("6,0 7.5,4.1 11.9,4.3 8.4,7 9.6,11.2 6,8.8 2.4,11.2 3.6,7 0.1,4.3 4.5,4.1",)
_TREE = ("6,0 9.2,4.6 7.8,4.6 10.8,9.2 6.9,9.2 6.9,12 5.1,12 5.1,9.2 1.2,9.2 4.2,4.6 2.8,4.6",)
_TEMPLE = (
    "6,0.2 11.2,3.8 0.8,3.8",
    "1.8,4.6 3.6,4.6 3.6,8.8 1.8,8.8",
    "5.1,4.6 6.9,4.6 6.9,8.8 5.1,8.8",
    "8.4,4.6 10.2,4.6 10.2,8.8 8.4,8.8",
    "0.8,9.5 11.2,9.5 11.2,11 0.8,11",
)
_CUTLERY = (
    "1.6,1 2.7,1 2.7,4 3.3,4 3.3,1 4.4,1 4.4,4 5,4 5,1 6.1,1 6.1,5 4.7,6.4 4.7,11.4 3,11.4 3,6.4"
    " 1.6,5",
    "10.2,0.8 10.2,11.4 8.5,11.4 8.5,7.5 7.2,7.5 7.2,3.5 8.3,1.5",
)
_CUP = (
    "1.5,2 8.5,2 8.5,6.7 7,8.4 3,8.4 1.5,6.7",
    "8.5,2 11.5,2 11.5,6.2 8.5,6.2 8.5,5 10.2,5 10.2,3.2 8.5,3.2",
    "1,9.3 10,9.3 10,10.7 1,10.7",
)
_BAG = (
    "2.2,4 9.8,4 10.5,11 1.5,11",
    "3.6,4 3.6,1.7 4.9,0.4 7.1,0.4 8.4,1.7 8.4,4 7.2,4 7.2,2.2 6.6,1.6 5.4,1.6 4.8,2.2 4.8,4",
)
_SPANNER = (
    "0.8,9.4 5,5.2 4.8,3 6.6,1 9,0.8 6.9,3.1 7.3,4.7 8.9,5.1 11.2,3 11,5.4 9,7.2 6.8,7 2.6,11.2",
)
_BED = (
    "0.4,2.2 1.9,2.2 1.9,7 11.6,7 11.6,10 10.1,10 10.1,8.7 1.9,8.7 1.9,10 0.4,10",
    "2.7,4.1 5,4.1 5,6.3 2.7,6.3",
    "5.7,3.7 10.3,3.7 11.6,5 11.6,6.3 5.7,6.3",
)
_CROSS = ("4.3,1 7.7,1 7.7,4.3 11,4.3 11,7.7 7.7,7.7 7.7,11 4.3,11 4.3,7.7 1,7.7 1,4.3 4.3,4.3",)
_BRIEFCASE = (
    "1,3.6 11,3.6 11,6.2 1,6.2",
    "1,7 11,7 11,10.4 1,10.4",
    "3.8,3.6 3.8,1.2 8.2,1.2 8.2,3.6 7,3.6 7,2.4 5,2.4 5,3.6",
)
_HOUSE = ("6,0.6 11.6,6 9.8,6 9.8,10.6 7.1,10.6 7.1,7.2 4.9,7.2 4.9,10.6 2.2,10.6 2.2,6 0.4,6",)

GROUPS = {
    LANDMARK_GROUP: Group(N_("Landmarks"), "#96371c", _STAR),
    "outdoors": Group(N_("Outdoors"), "#2c7a38", _TREE),
    "culture": Group(N_("Culture"), "#0b7d85", _TEMPLE),
    "food": Group(N_("Food"), "#c75b00", _CUTLERY),
    "drink": Group(N_("Drink"), "#85601a", _CUP),
    "shop": Group(N_("Shops"), "#2468c4", _BAG),
    "service": Group(N_("Services"), "#5a5f9e", _SPANNER),
    "health": Group(N_("Health"), "#cf2f3d", _CROSS),
    "lodging": Group(N_("Lodging"), "#b8347f", _BED),
    "work": Group(N_("Work"), "#5d6a73", _BRIEFCASE),
    "home": Group(N_("Homes"), "#7d7368", _HOUSE),
}


def draw_icon(group: str, side: int, *, has_glyph: bool = True) -> Image.Image:
    """Draw a disc with a white rim, on a clear square."""
    large, (_, colour, glyph) = side * _OVERSAMPLING, GROUPS[group]
    picture = Image.new("RGBA", (large, large), (255, 255, 255, 0))
    draw, middle = ImageDraw.Draw(picture), large / 2
    draw.circle((middle, middle), middle - 1, "white")
    draw.circle((middle, middle), middle - large * RIM_SHARE, colour)
    scale = large * GLYPH_SHARE / GLYPH_SIDE
    for polygon in glyph if has_glyph else ():
        numbers = map(float, polygon.replace(",", " ").split())
        draw.polygon([middle + (one - GLYPH_SIDE / 2) * scale for one in numbers], "white")
    return picture.reduce(_OVERSAMPLING)
