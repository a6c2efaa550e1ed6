"""What the page and the game tell each other, as JSON on a data channel."""

import math
from typing import Annotated

import msgspec

LARGEST_REPORT_BYTES = 8192
_SMALLEST_SIDE, _WIDEST_SHAPE = 64, 4.0

_Names = Annotated[list[Annotated[str, msgspec.Meta(max_length=24)]], msgspec.Meta(max_length=64)]
_Push = Annotated[float, msgspec.Meta(ge=-1.0, le=1.0)]
_Share = Annotated[float, msgspec.Meta(ge=0.0, le=1.0)]
_Pixels = Annotated[float, msgspec.Meta(ge=-1e5, le=1e5)]
_Side = Annotated[int, msgspec.Meta(ge=1, le=100_000)]


class SdpOffer(msgspec.Struct, forbid_unknown_fields=True):
    """The page posts this as its first message."""

    sdp: str
    size: tuple[_Side, _Side]
    is_touch: bool = False


class InputReport(msgspec.Struct, forbid_unknown_fields=True):
    """The page sends this at every change, and four times a second. Keys have Panda3D's names."""

    held: _Names = []
    pressed: _Names = []  # since the last report, like `typed` and `turn`
    typed: Annotated[str, msgspec.Meta(max_length=500)] = ""
    turn: tuple[_Pixels, _Pixels] = (0.0, 0.0)  # right and down
    pointer: tuple[_Share, _Share] | None = None  # only if it has moved
    buttons: _Names = []  # a gamepad's
    sticks: tuple[_Push, _Push, _Push, _Push] = (0.0, 0.0, 0.0, 0.0)  # each: right, forwards
    size: tuple[_Side, _Side] | None = None
    has_focus: bool = True


class PageUpdate(msgspec.Struct, omit_defaults=True):
    """The game sends this to the page, with only what has changed set."""

    mouse: str | None = None  # "free" in a menu, or else "lock" or "drag"
    pointer: tuple[float, float] | None = None  # where a gamepad has put it
    toggles_full_screen: bool = False
    copied: str | None = None  # for the viewer's clipboard
    farewell: str | None = None


def fitted(wanted: tuple[int, int], largest: tuple[int, int]) -> tuple[int, int]:
    """Return the viewer's shape with no more pixels than `largest`, and even sides for video."""
    width = min(wanted[0], wanted[1] * _WIDEST_SHAPE)
    height = min(wanted[1], wanted[0] * _WIDEST_SHAPE)
    scale = min(math.sqrt(math.prod(largest) / (width * height)), 1.0)
    width, height = (max(round(side * scale) // 2 * 2, _SMALLEST_SIDE) for side in (width, height))
    return width, height
