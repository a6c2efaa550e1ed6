"""A square of the city as a tree of models, in the form of OGC 3D Tiles 1.1.

Each model is a sector, and its four children replace it in finer detail.
"""

import itertools
import json
import struct
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.exporting.region import CELLS_ACROSS_A_SECTOR, Sector, sectors_of
from engine.meshing.styles import Detail
from engine.meshing.tiles import TileKey

# How far each level is from the next finer. A viewer refines when that covers some 16 pixels, and
# these make it do so at about the distances at which the game does.
_ERRORS_M = {Detail.NEAR: 0.0, Detail.MIDDLE: 4.0, Detail.FAR: 12.0}
_HEADER = struct.Struct("<4sIII4s")

Box = NDArray[np.float64]  # the low and the high corner: east, north and up


class Node(NamedTuple):
    detail: Detail
    east: int
    north: int
    centre_cm: complex
    half_cm: int

    @property
    def name(self) -> str:
        return f"{self.detail.name.lower()}_{self.east}_{self.north}"

    @property
    def sector(self) -> Sector:
        (whole,) = sectors_of(self.centre_cm, self.half_cm, self.detail)
        return whole._replace(name=self.name)

    def children(self, finest: Detail) -> Iterator["Node"]:
        for i, j in itertools.product((0, 1), repeat=2) if self.detail > finest else ():
            centre_cm = self.centre_cm + self.half_cm * complex(i - 0.5, j - 0.5)
            place = 2 * self.east + i, 2 * self.north + j
            yield Node(Detail(self.detail - 1), *place, centre_cm, self.half_cm // 2)

    def family(self, finest: Detail) -> Iterator["Node"]:
        yield self
        for child in self.children(finest):
            yield from child.family(finest)


def roots_of(centre_cm: complex, radius_cm: int) -> list[Node]:
    """Return the root nodes. They may overshoot a little, so that cells are whole centimetres."""
    count = -(-2 * radius_cm // (CELLS_ACROSS_A_SECTOR * TileKey(Detail.FAR, 0, 0).size_cm))
    step_cm = 48  # it is halved twice, and then cut into one to four cells
    most_cm = TileKey(Detail.FAR + 1, 0, 0).size_cm
    half_cm = min(-(-radius_cm // (count * step_cm)) * step_cm, most_cm)
    corner = centre_cm - (count - 1) * half_cm * (1 + 1j)
    return [
        Node(Detail.FAR, i, j, corner + 2 * half_cm * complex(i, j), half_cm)
        for i, j in itertools.product(range(count), repeat=2)
    ]


def document_of(path: Path) -> Any:
    """The JSON of a GLB file, or None unless the file is there and whole."""
    try:
        with path.open("rb") as file:
            magic, _, size, text_size, _ = _HEADER.unpack(file.read(_HEADER.size))
            is_whole = magic == b"glTF" and text_size < size == path.stat().st_size
            return json.loads(file.read(text_size)) if is_whole else None
    except (OSError, ValueError, struct.error):
        return None


def box_of(document: Any) -> Box:
    """Return the bounds of a model that has one node. glTF's y is up, and its z south."""
    bounded = [one for one in document["accessors"] if "min" in one]
    corners = [one[side] for one in bounded for side in ("min", "max")]
    points = (np.array(corners) + document["nodes"][0].get("translation", 0.0))[:, [0, 2, 1]]
    return _around([points * (1, -1, 1)])


def _around(boxes: Sequence[Box]) -> Box:
    points = np.concatenate(boxes)
    return np.array([points.min(axis=0), points.max(axis=0)])


def _volume(box: Box) -> dict[str, list[float]]:
    halves = np.diag((box[1] - box[0]) / 2 + 0.01)  # for the rounding
    return {"box": np.concatenate([box.mean(axis=0), halves.ravel()]).round(3).tolist()}


def tileset_of(
    roots: Sequence[Node], finest: Detail, boxes: Mapping[str, Box], folder_uri: str
) -> dict[str, Any]:
    """`boxes` are of each node's own model, by its name."""

    def describe(node: Node) -> tuple[dict[str, Any], Box]:
        children = [describe(child) for child in node.children(finest)]
        box = _around([boxes[node.name], *(box for _, box in children)])
        tile = {
            "boundingVolume": _volume(box),
            "geometricError": _ERRORS_M[node.detail] if children else 0.0,
            "content": {"uri": f"{folder_uri}/{node.name}.glb"},
        }
        return tile | ({"children": [one for one, _ in children]} if children else {}), box

    tiles, root_boxes = zip(*map(describe, roots), strict=True)
    box = _around(root_boxes)
    size_m = round(float((box[1] - box[0]).max()), 3) + _ERRORS_M[Detail.FAR]
    root = {"boundingVolume": _volume(box), "geometricError": size_m, "refine": "REPLACE"}
    return {
        "asset": {"version": "1.1"},
        "geometricError": 2 * size_m,
        "root": root | {"children": list(tiles)},
    }
