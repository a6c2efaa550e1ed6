"""Reading Wavefront OBJ, with the colours and images of its MTL files."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from content.assets.faces import (
    MAX_COORDINATE,
    MAX_CORNERS,
    MAX_FACES,
    NO_MATERIAL,
    ModelError,
    Surroundings,
    check_face_count,
    convex_pieces,
)
from engine.core.space import Vec
from engine.grammar.assets import ModelFace

T = TypeVar("T")

_MOST_LINES = 20 * MAX_FACES  # room for a point, a normal and a place in an image at each corner
_MOST_LIBRARIES, _MOST_LIBRARY_LINES = 16, 10_000
_MOST_CORNERS_IN_ALL = 6 * MAX_FACES
_MAP_OPTIONS = re.compile(r"(?:-(?:imfchan|type)\s+\S+\s+|-\w+(?:\s+(?:[-+.\d]+|on|off))+\s+)*")


@dataclass
class _Material:
    library: str
    colour: Vec | None = None
    image: str = ""
    scale: Sequence[float] = (1.0, 1.0)
    offset: Sequence[float] = (0.0, 0.0)
    number: int | None = None  # of its image, once a face has used it


def _statements(data: bytes, most_lines: int) -> Iterator[tuple[int, str, str]]:
    """Each one's line, its keyword in lower case, and the rest."""
    if data.count(b"\n") > most_lines:
        raise ModelError(f"has more than the limit of {most_lines:,} lines")
    begun: list[str] = []
    for number, line in enumerate(data.decode("utf-8", "replace").split("\n"), start=1):
        if line.endswith("\\") and not line.startswith("#"):
            begun.append(line[:-1])
            continue
        words, begun = " ".join([*begun, line]).split(None, 1), []
        if words:
            yield number, words[0].lower(), words[1].strip() if words[1:] else ""


def _numbers(text: str, least: int, line: int) -> list[float]:
    """Some programs write a decimal comma, where that is the custom."""
    try:
        numbers = [
            float(word) for word in text.partition("#")[0].replace(",", ".").split(None, 6)[:6]
        ]
    except ValueError:
        numbers = []
    if len(numbers) < least or not all(abs(one) <= MAX_COORDINATE for one in numbers):
        wanted = f"{least} numbers" if least > 1 else "a number"
        raise ModelError(f"expected {wanted} up to {MAX_COORDINATE:g}, not '{text[:40]}'", line)
    return numbers


def _read_map(material: _Material, text: str, line: int) -> None:
    options = found[0] if (found := _MAP_OPTIONS.match(text)) else ""
    material.image = text[len(options) :].strip('"')
    if scale := re.search(r"-s((?:\s+[-+.\d]+)+)", options):
        material.scale = [*_numbers(scale[1], 1, line), 1.0]
    if offset := re.search(r"-o((?:\s+[-+.\d]+)+)", options):
        material.offset = [*_numbers(offset[1], 1, line), 0.0]


def _read_library(name: str, data: bytes, materials: dict[str, _Material]) -> None:
    material = _Material(name)
    for line, keyword, rest in _statements(data, _MOST_LIBRARY_LINES):
        if keyword == "newmtl":
            material = materials[rest] = _Material(name)
        elif keyword == "kd" and not rest.startswith(("spectral", "xyz")):
            red, green, blue, *_ = _numbers(rest, 1, line) * 3
            material.colour = red, green, blue
        elif keyword == "map_kd":
            _read_map(material, rest, line)


def _pick(items: Sequence[T], word: str, kind: str, line: int) -> T:
    try:
        if number := int(word):
            return items[number - 1 if number > 0 else number]
    except (ValueError, IndexError):
        pass
    raise ModelError(f"there is no {kind} '{word[:20]}'; there are {len(items)} so far", line)


class _Reader:
    def __init__(self, surroundings: Surroundings) -> None:
        self.faces: list[ModelFace] = []
        self._surroundings = surroundings
        self._points: list[list[float]] = []
        self._uvs: list[list[float]] = []
        self._libraries: set[str] = set()
        self._materials: dict[str, _Material] = {}
        self._material = _Material("")
        self._corner_count = 0
        self._awaits_materials = False  # one warning is enough, and none after a missing file's

    def read(self, line: int, keyword: str, rest: str) -> None:
        match keyword:
            case "v":
                self._points.append(_numbers(rest, 3, line))
            case "vt":
                self._uvs.append([*_numbers(rest, 1, line), 0.0])
            case "f":
                self._add_face(rest.partition("#")[0].split(None, MAX_CORNERS), line)
            case "usemtl":
                if rest not in self._materials and self._awaits_materials:
                    self._surroundings.warn(f"line {line}: its MTL files have no '{rest[:40]}'")
                    self._awaits_materials = False
                self._material = self._materials.get(rest, _Material(""))
            case "mtllib":  # names may have spaces, and spaces also part them
                for name in re.split(
                    r'(?<=\.mtl)"?\s+', rest, maxsplit=_MOST_LIBRARIES, flags=re.I
                ):
                    self._add_library(name.strip('"'), line)

    def _add_library(self, name: str, line: int) -> None:
        if name in self._libraries:
            return
        self._libraries.add(name)
        if len(self._libraries) > _MOST_LIBRARIES:
            raise ModelError(f"names more than the limit of {_MOST_LIBRARIES} MTL files", line)
        try:
            _read_library(name, self._surroundings.read(name), self._materials)
            self._awaits_materials = True
        except ModelError as error:
            self._surroundings.warn(f"{name}{error}")
        except ValueError as error:
            self._surroundings.warn(str(error))

    def _add_face(self, words: list[str], line: int) -> None:
        if len(words) > MAX_CORNERS:
            raise ModelError(f"a face has more than the limit of {MAX_CORNERS:,} corners", line)
        self._corner_count += len(words)
        if self._corner_count > _MOST_CORNERS_IN_ALL:
            raise ModelError(f"has more than the limit of {_MOST_CORNERS_IN_ALL:,} corners", line)
        corners, material = [f"{word}/".split("/") for word in words], self._material
        rows = [_pick(self._points, corner[0], "vertex", line) for corner in corners]
        uvs = []
        if self._uvs and all(corner[1] for corner in corners):
            scale, offset = material.scale, material.offset
            for corner in corners:
                u, v, *_ = _pick(self._uvs, corner[1], "texture coordinate", line)
                uvs.append((u * scale[0] + offset[0], v * scale[1] + offset[1]))
        if material.number is None:
            material.number = NO_MATERIAL
            if material.image:
                material.number = self._surroundings.image(material.image, beside=material.library)
        # Modelling programs show an image in place of the colour, which they often leave black.
        colour = material.colour if material.number == NO_MATERIAL else None
        if rows and all(len(row) == 6 for row in rows):
            red, green, blue = (sum(row[k] for row in rows) / len(rows) for k in (3, 4, 5))
            colour = red, green, blue
        points = [(row[0], row[1], row[2]) for row in rows]
        self.faces += convex_pieces(ModelFace(points, uvs, colour, material.number))
        check_face_count(len(self.faces))


def read_obj(data: bytes, surroundings: Surroundings) -> list[ModelFace]:
    """Raises `ModelError`."""
    check_face_count(data.count(b"\nf "))
    reader = _Reader(surroundings)
    for statement in _statements(data, _MOST_LINES):
        reader.read(*statement)
    return reader.faces
