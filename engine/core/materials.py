"""How a surface looks. Shaders draw it from these numbers, or from an image."""

from dataclasses import dataclass

from PIL.Image import Image

Colour = tuple[float, float, float]

HALF_OPAQUE = 128
MOST_BEND = 4.0  # in pieces, of a wholly ragged material
_LARGEST_SIDE = 1024
_PIXELS_OF_ALL_PICTURES = 1 << 24


def largest_picture_side(count: int) -> int:
    """The more pictures a city has, the smaller each is kept."""
    side = _LARGEST_SIDE
    while count * side * side > _PIXELS_OF_ALL_PICTURES:
        side //= 2
    return side


@dataclass(frozen=True)
class Windows:
    """The look of a wall's windows, of which each texture tile has one."""

    tile_m: tuple[float, float]  # the size that rules are expected to give a tile
    size: tuple[float, float]  # shares of the tile
    sill: float
    panes: tuple[int, int]
    frame_m: float
    recess_m: float
    frame: Colour
    glass: Colour
    mirror: float
    curtains: float  # the share of windows with a blind, or of places on shelves that are stocked
    shelves: tuple[int, int]  # places across and shelves up, in a shop window
    lit: float  # the share of windows that are lit at night


@dataclass(frozen=True)
class Markings:
    paint: Colour
    centre_line: Colour | None
    dashed: bool
    lane_m: float
    crossings: bool


@dataclass(frozen=True)
class Species:
    """A species of tree, whose lengths are shares of its height."""

    spread: float  # the crown's width
    bare: float  # the trunk below the crown
    widest: float  # where the crown is, as a share of the crown
    trunk: float  # its thickness
    limbs: int
    bark: Colour
    stiffness_mpa: float


@dataclass(frozen=True, eq=False)
class Picture:
    image: Image  # RGBA; what is less than half opaque is a hole
    has_holes: bool
    file_size: tuple[int, int] = (1, 1)  # in pixels, before it was made smaller


@dataclass(frozen=True)
class Surface:
    name: str
    colour: Colour = (1.0, 1.0, 1.0)
    solid: bool = True
    piece_m: tuple[float, float] = (0.0, 0.0)  # bricks, slabs or tiles; 0 for no joints that way
    stagger: float = 0.0
    joint_m: float = 0.0
    joint_shade: float = 0.0
    mottle: float = 0.0  # how much pieces differ
    ragged: float = 0.0  # how far pieces are bent out of line
    glow: float = 0.0  # how much it shines at night
    door: bool = False  # its faces on the ground are ways in
    water: bool = False  # it ripples, and mirrors the sky
    lit_by_day: bool = False  # as a shop window is, so that shade does not dim it
    lettering: bool = False  # its picture is blended, for smooth edges
    windows: Windows | None = None
    markings: Markings | None = None
    tree: Species | None = None
    picture: Picture | None = None
    image_m: tuple[float, float] = (1.0, 1.0)  # of one repeat of the picture
