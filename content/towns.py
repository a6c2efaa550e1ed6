"""Reading and checking the files of a real town."""

import hashlib
import zlib
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import msgspec

import engine.world.town_records as records
from content import schema
from content.files import PackError, folded_name
from content.listing import BORDER_FILE, TOWN_SUFFIX, paths_in
from content.mistakes import Mistakes
from content.packs import PackStack
from engine.core.plane import cross, length
from engine.world.borders import LONGEST_PIECE_CM
from engine.world.covers import Cover
from engine.world.region import Region
from engine.world.towns.sheets import BORDER_KIND, DECODER, Sheet
from engine.world.towns.sides import side_count
from engine.world.towns.town import StoredSheet, Town
from engine.world.towns.volumes import words_of

_COVERS = {one.name.lower(): one for one in Cover}
_WITH_LIFTS = records.Street, records.Ground
_FIXTURE_CM = 1000  # how far what stands on a point may reach

Lines = list[tuple[int, records.AnyRecord]]  # each with its number in the file


def district_of(settings: schema.Settings) -> int:
    """Return the district that dresses the town: the likeliest at the town's intensity."""
    intensity = settings.town.intensity if settings.town else 0.0
    weights = [
        one.weight * (one.intensity[0] <= intensity <= one.intensity[1])
        for one in settings.districts.values()
    ]
    return weights.index(max(weights))


def _lines(shown: str, data: bytes) -> Lines:
    lines = []
    for number, line in enumerate(data.split(b"\n"), 1):
        try:
            lines += [(number, DECODER.decode(line))] if line.strip() else []
        except (msgspec.MsgspecError, UnicodeDecodeError, RecursionError) as error:
            raise PackError(f"{shown}:{number}: {error}") from None
    return lines


def _lists_of_points(record: records.AnyRecord) -> list[list[int]]:
    match record:
        case records.Building():
            return [ring for part in (record.whole, *record.parts) for ring in part.rings]
        case records.Block():
            return [record.kerbs, record.fronts]
        case records.Place(land=[*land]):
            return [land, [*record.at]]
        case records.Place() | records.Fixture():
            x, y = record.at
            return [[x - _FIXTURE_CM, y - _FIXTURE_CM, x + _FIXTURE_CM, y + _FIXTURE_CM]]
    return [record.points]


def _faults(record: records.AnyRecord, sheet: Sheet) -> Iterator[str]:
    """Yield what would make the engine read past the end of a list."""
    if any(len(one) % 2 for one in _lists_of_points(record)):
        yield "a list of points should have an even count of numbers"
    if isinstance(record, _WITH_LIFTS) and 2 * len(record.lifts_cm) not in (0, len(record.points)):
        yield "lifts_cm should have one number for each point"
    match record:
        case records.Street():
            points = records.points_in(record.points)
            if any(a == b for a, b in pairwise(points)):
                yield "a street should not have the same point twice in a row"
            if record.kind == BORDER_KIND and len(points) != 2:
                yield "a piece of the border should have two points"
        case records.Block():
            if any(max(one, ~one) >= len(sheet.streets) for one in record.streets):
                yield f"names a street that is not among this file's {len(sheet.streets)}"
            count = side_count(record, sheet.streets)
            if not len(record.kerbs) == len(record.fronts) == 2 * count:
                yield f"kerbs and fronts should each have {count} points, as its streets do"
        case records.Ground():
            if record.cover not in _COVERS:
                yield f"cover should be one of {', '.join(_COVERS)}"
            if _COVERS[record.cover] < Cover.KERB and len(record.points) > 2 * records.MOST_CORNERS:
                yield f"an area may have {records.MOST_CORNERS} points"
        case records.Fixture() if record.side < 0:
            if record.kind == "garage":
                yield "a garage needs a side"
        case records.Building() | records.Place() | records.Fixture():
            if record.block >= len(sheet.blocks):
                yield f"its block is not among this file's {len(sheet.blocks)}"
            side = record.side if isinstance(record, records.Fixture) else 0
            if 2 * side >= len(sheet.blocks[record.block].kerbs):
                yield "its block has no such side"


def _stored(shown: str, data: bytes) -> StoredSheet | None:
    lines = _lines(shown, data)
    sheet, xs, ys = Sheet.of([one for _, one in lines]), list[int](), list[int]()
    for number, record in lines:
        if fault := next(_faults(record, sheet), ""):
            raise PackError(f"{shown}:{number}: {fault}")
        for points in _lists_of_points(record):
            xs += min(points[::2]), max(points[::2])
            ys += min(points[1::2]), max(points[1::2])
    bounds = Region(min(xs), min(ys), max(xs), max(ys)) if lines else None
    kinds = frozenset(one.kind for one in sheet.places)
    looks = frozenset(words_of(sheet.buildings))
    signs = frozenset(one.name for one in sheet.places if one.building)
    return bounds and StoredSheet(bounds, zlib.compress(data, 1), kinds, looks, signs)


def _border(shown: str, data: bytes) -> records.Border:
    number, border = next(iter(_lines(shown, data)), (1, None))
    if not isinstance(border, records.Border) or len(border.points) % 2:
        raise PackError(f"{shown}:{number}: should be the town's border")
    if border.format > records.TOWN_FORMAT:
        cause = f"format is {border.format}, and this game reads up to {records.TOWN_FORMAT}"
        raise PackError(f"{shown}:{number}: {cause}; update the game")
    ring = records.points_in(border.points)
    if not all(0 < length(b - a) <= LONGEST_PIECE_CM for a, b in pairwise([*ring, ring[0]])):
        cause = f"its points should be apart, by at most {LONGEST_PIECE_CM:.0f} cm"
        raise PackError(f"{shown}:{number}: {cause}")
    if sum(cross(a, b) for a, b in pairwise([*ring, ring[0]])) <= 0:
        raise PackError(f"{shown}:{number}: its points should run anticlockwise")
    return border


def _read(stack: PackStack, town: schema.Town) -> Town:
    pack, folder = stack.pack_setting(("town", "folder")), Path(folded_name(town.folder))
    paths = sorted(one for one in paths_in(pack.folder) if one.endswith(TOWN_SUFFIX))
    paths = [one for one in paths if Path(one).parent == folder]
    if (border_path := (folder / BORDER_FILE).as_posix()) not in paths:
        raise stack.error(("town", "folder"), f"there is no file {border_path} in the pack")
    sheets, digest = [], hashlib.sha256()
    for path in paths:
        shown, data = stack.read_bytes(stack.own_key(pack, path))
        digest.update(hashlib.sha256(data).digest())
        if path == border_path:
            border = _border(shown, data)
        elif sheet := _stored(shown, data):
            sheets.append(sheet)
    district = district_of(stack.settings)
    return Town(town.name, town.credit, town.origin, district, border, sheets, digest.hexdigest())


def town_of(stack: PackStack, mistakes: Mistakes) -> Town | None:
    if stack.settings.town:
        with mistakes.noting():
            return _read(stack, stack.settings.town)
    return None
