"""Reading a head from Wavefront OBJ, keeping the numbers of its vertices."""

import re
from itertools import pairwise

import numpy as np

from content.assets.faces import MAX_CORNERS, ModelError, ModelReferences, check_count
from content.assets.obj_text import ObjFile, pick
from content.heads.limits import MAX_TRIANGLES, MAX_VERTICES, sculpt_of
from engine.rigging.sculpt import SKIN_GLOSS, VERTEX, Sculpt

_MOST_LINES = 2 * MAX_TRIANGLES
_FACE = re.compile(rb"\nf ([^#\n]*)")
_WHITE = (1.0, 1.0, 1.0)


class _Reader:
    def __init__(self, surroundings: ModelReferences) -> None:
        self._file = ObjFile(surroundings)
        self._parts: dict[tuple[str, str], int] = {}
        self._places: dict[tuple[int, int, int], int] = {}
        self._vertices: list[tuple[object, ...]] = []
        self._triangles: list[tuple[int, int, int]] = []

    def _vertex(self, word: str, part: int, line: int) -> int:
        point, uv, *_ = f"{word}/".split("/")
        number, uv_number = pick(range(len(self._file.points)), point, "vertex", line), -1
        material, colour, image = self._file.paint()
        if uv and self._file.uvs and image >= 0:
            uv_number = pick(range(len(self._file.uvs)), uv, "texture coordinate", line)
        if (key := (number, uv_number, part)) not in self._places:
            self._places[key] = len(self._vertices)
            own, place = self._file.points[number][3:], (0.0, 0.0, -1)
            paint = own if len(own) == 3 else colour
            if uv_number >= 0:
                place = (*material.placed(self._file.uvs[uv_number]), image)
            is_painted, glossy = bool(paint) or uv_number >= 0, (*(paint or _WHITE), SKIN_GLOSS)
            self._vertices.append((glossy, place, is_painted, part, number))
        return self._places[key]

    def _add_face(self, words: list[str], line: int) -> None:
        if not 3 <= len(words) <= MAX_CORNERS:
            cause = f"a face should have from 3 to {MAX_CORNERS:,} corners"
            raise ModelError(cause + "; is the file cut short?" * (len(words) < 3), line)
        if self._file.paint()[0].is_invisible:
            return
        names = self._file.object_name, self._file.material_name
        part = self._parts.setdefault(names, len(self._parts))
        first, *others = (self._vertex(word, part, line) for word in words)
        self._triangles += [(first, *pair) for pair in pairwise(others)]
        check_count(len(self._triangles), MAX_TRIANGLES, "triangles")

    def sculpt(self, data: bytes) -> Sculpt:
        for line, words in self._file.faces(data, _MOST_LINES):
            self._add_face(words, line)
        vertices = np.array(self._vertices, VERTEX)
        if vertices["colour"].max(initial=0.0) > 2.0:  # scanners may write them up to 255
            vertices["colour"][:, :3] /= 255
        listed = np.array([row[:3] for row in self._file.points])
        names = [" ".join(pair) for pair in self._parts]
        return sculpt_of(listed, vertices, np.array(self._triangles), names)


def read_obj(data: bytes, surroundings: ModelReferences) -> Sculpt:
    check_count(data.count(b"\nf "), MAX_TRIANGLES, "triangles")
    corners = (len(found[1].split(None, MAX_CORNERS)) for found in _FACE.finditer(data))
    check_count(sum(count - 2 for count in corners), MAX_TRIANGLES, "triangles")
    check_count(data.count(b"\nv "), MAX_VERTICES, "vertices")
    return _Reader(surroundings).sculpt(data)
