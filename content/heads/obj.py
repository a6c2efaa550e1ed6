"""Reading a head from Wavefront OBJ, keeping the numbers of its vertices."""

from itertools import pairwise

import numpy as np

from content.assets.faces import MAX_CORNERS, ModelError, ModelReferences
from content.assets.obj_text import Materials, numbers_in, pick, statements
from content.heads.limits import MAX_TRIANGLES, MAX_VERTICES, check_count, sculpt_of
from engine.rigging.sculpt import SKIN_GLOSS, VERTEX, Sculpt

_MOST_LINES = 10 * MAX_TRIANGLES
_WHITE = (1.0, 1.0, 1.0)


class _Reader:
    def __init__(self, surroundings: ModelReferences) -> None:
        self._materials = Materials(surroundings)
        self._points: list[list[float]] = []
        self._uvs: list[list[float]] = []
        self._object = self._material = ""
        self._parts: dict[tuple[str, str], int] = {}
        self._places: dict[tuple[int, int, int], int] = {}
        self._vertices: list[tuple[object, ...]] = []
        self._triangles: list[tuple[int, int, int]] = []

    def read(self, line: int, keyword: str, rest: str) -> None:
        match keyword:
            case "v":
                self._points.append(numbers_in(rest, 3, line))
            case "vt":
                self._uvs.append([*numbers_in(rest, 1, line), 0.0])
            case "f":
                self._add_face(rest.partition("#")[0].split(None, MAX_CORNERS), line)
            case "o" | "g":
                self._object = rest
            case _:
                self._material = rest if keyword == "usemtl" else self._material
                self._materials.read(line, keyword, rest)

    def _vertex(self, word: str, part: int, line: int) -> int:
        point, uv, *_ = f"{word}/".split("/")
        number, uv_number = pick(range(len(self._points)), point, "vertex", line), -1
        material, colour, image = self._materials.current()
        if uv and self._uvs and image >= 0:
            uv_number = pick(range(len(self._uvs)), uv, "texture coordinate", line)
        if (key := (number, uv_number, part)) not in self._places:
            self._places[key], own, place = (
                len(self._vertices),
                self._points[number][3:],
                (0.0, 0.0, -1),
            )
            paint = own if len(own) == 3 else colour
            if uv_number >= 0:
                (u, v, *_), scale, offset = self._uvs[uv_number], material.scale, material.offset
                place = (u * scale[0] + offset[0], v * scale[1] + offset[1], image)
            is_painted = bool(paint) or uv_number >= 0
            self._vertices.append(
                ((*(paint or _WHITE), SKIN_GLOSS), place, is_painted, part, number)
            )
        return self._places[key]

    def _add_face(self, words: list[str], line: int) -> None:
        if not 3 <= len(words) <= MAX_CORNERS:
            cause = f"a face should have from 3 to {MAX_CORNERS:,} corners"
            raise ModelError(cause + "; is the file cut short?" * (len(words) < 3), line)
        part = self._parts.setdefault((self._object, self._material), len(self._parts))
        first, *others = (self._vertex(word, part, line) for word in words)
        self._triangles += [(first, *pair) for pair in pairwise(others)]
        check_count(len(self._triangles), MAX_TRIANGLES, "triangles")

    def sculpt(self) -> Sculpt:
        vertices = np.array(self._vertices, VERTEX)
        if vertices["colour"].max(initial=0.0) > 2.0:  # scanners may write them up to 255
            vertices["colour"][:, :3] /= 255
        listed = np.array([row[:3] for row in self._points])
        names = [" ".join(pair) for pair in self._parts]
        return sculpt_of(listed, vertices, np.array(self._triangles), names)


def read_obj(data: bytes, surroundings: ModelReferences) -> Sculpt:
    check_count(data.count(b"\nf "), MAX_TRIANGLES, "triangles")
    check_count(data.count(b"\nv "), MAX_VERTICES, "vertices")
    reader = _Reader(surroundings)
    for statement in statements(data, _MOST_LINES):
        reader.read(*statement)
    return reader.sculpt()
