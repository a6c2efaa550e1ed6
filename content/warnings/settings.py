"""Settings that are each within range, but together leave something out of the city."""

import math
from collections.abc import Iterator

from content import schema
from content.documents import Key, locate
from content.finding import Pack
from content.layers import LIKE
from content.packs import PackStack

_FEW_SHARE = 0.05

Doubts = Iterator[tuple[list[Key], str]]  # the keys that take part, and the cause


def _in_district(name: str, district: schema.District, land: schema.Land) -> Doubts:
    def keys(*names: str) -> list[Key]:
        return [("districts", name, one) for one in names]

    across = min("block_width_m", "block_length_m", key=lambda key: getattr(district, key))
    block_m = getattr(district, across) - district.street_width_m - 2 * district.pavement_m
    sizes = (
        (district.lot_width_m, "lot_width_m", keys("lot_width_m")),
        (district.lot_depth_m, "lot_depth_m", keys("lot_depth_m")),
        (block_m, "a block within its pavements", keys(across, "street_width_m", "pavement_m")),
        (math.sqrt(2) * land.lot_radius_m, "fits in lot_radius_m", [("land", "lot_radius_m")]),
    )
    for size_m, what, others in sizes:
        if district.min_lot_m > size_m:
            cause = f"min_lot_m ({district.min_lot_m:g}) is more than {what} ({size_m:.3g})"
            loss = f"so '{name}' loses many of its buildings, or all"
            yield keys("min_lot_m") + others, f"{cause}; smaller lots become yards, {loss}"
            break
    shares = ("park_quarter_share", "park_share", "parking_share")
    built = (1 - district.park_share) * (1 - district.parking_share)
    if built * (1 - district.park_quarter_share) < _FEW_SHARE:
        largest_first = sorted(shares, key=lambda key: -getattr(district, key))
        cause = "parks and car parks take nearly all the land (a share of 1 is all of it)"
        yield keys(*largest_first), f"{cause}, so '{name}' has few buildings or none"
    if district.intensity[0] == district.intensity[1]:
        yield keys("intensity"), f"has no width, so '{name}' hardly ever occurs"


def _in_landmark(name: str, landmark: schema.Landmark) -> Doubts:
    if landmark.spacing_m and landmark.intensity[0] >= landmark.intensity[1]:
        yield [("landmarks", name, "intensity")], "should be [lowest, highest]; none is scattered"


def _in_material(name: str, material: schema.Material) -> Doubts:
    key = ("materials", name)
    if any(0 < piece_m <= material.joint_m for piece_m in material.piece_m):
        cause = "the joints are as wide as the pieces; both are in metres"
        yield [(*key, "joint_m"), (*key, "piece_m")], cause
    if (windows := material.windows) and windows.sill + windows.size[1] > 1.001:
        cause = "the sill and the height are shares of the tile, and come to more than 1"
        yield [(*key, "windows", "sill"), (*key, "windows", "size")], cause


def _doubts(settings: schema.Settings) -> Doubts:
    for name, district in settings.districts.items():
        if district.weight:
            yield from _in_district(name, district, settings.land)
    for name, landmark in settings.landmarks.items():
        yield from _in_landmark(name, landmark)
    for name, material in settings.materials.items():
        yield from _in_material(name, material)


def doubtful_settings(stack: PackStack, pack: Pack) -> Iterator[str]:
    """Yield only the warnings in which a key of the pack's own takes part."""
    own = stack.documents_in(pack)

    def is_own(key: Key) -> bool:
        return any(one.depth_of(key) == len(key) for one in own)

    for keys, cause in _doubts(stack.settings):
        if key := next(filter(is_own, [*keys, (*keys[0][:2], LIKE)]), None):
            yield f"{locate(own, key)}: {cause}"
    for name, landmark in stack.settings.landmarks.items():
        key = ("landmarks", name)
        # A spacing of 0 that is written out is how a mod drops a landmark.
        if is_own(key) and not (landmark.spacing_m or landmark.at_m or is_own((*key, "spacing_m"))):
            yield f"{locate(own, key)}: is never built; give it at_m or spacing_m"
