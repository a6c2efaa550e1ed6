"""The statements of Wavefront OBJ, and the materials of its MTL files."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from content.assets.faces import (
    LEAST_OPACITY,
    MAX_COORDINATE,
    MAX_CORNERS,
    NO_MATERIAL,
    ModelError,
    ModelReferences,
    check_count,
)
from engine.core.space import Vec

T = TypeVar("T")

_OPACITY_MAPS = "opacity maps"
_MOST_LIBRARIES, _MOST_LIBRARY_LINES = 16, 10_000
_LIBRARY_GAP = re.compile(r'(?<=\.mtl)"?\s+', re.I)  # names may have spaces, which also part them
_SHARE = re.compile(r"[0-9]{0,9}[.,]?[0-9]{1,20}(?:[eE]-?[0-9]{1,3})?")
_MAP_OPTIONS = re.compile(r"(?:-(?:imfchan|type)\s+\S+\s+|-\w+(?:\s+(?:[-+.\d]+|on|off))+\s+)*")
_UNSHOWN = {
    "bump": "bump maps",
    "map_bump": "bump maps",
    "norm": "bump maps",
    "disp": "bump maps",
    "map_ks": "gloss maps",
    "map_ns": "gloss maps",
    "map_pr": "gloss maps",
    "map_ke": "glow",
    "map_d": _OPACITY_MAPS,
}


@dataclass
class Material:
    library: str
    colour: Vec | None = None
    image: str = ""
    opacity: float | None = None
    losses: set[str] = field(default_factory=set)  # what it has and the game does not show
    scale: Sequence[float] = (1.0, 1.0)
    offset: Sequence[float] = (0.0, 0.0)
    number: int | None = None  # of its image, once a face has used it

    @property
    def is_invisible(self) -> bool:
        return self.opacity is not None and self.opacity < LEAST_OPACITY

    def placed(self, uv: Sequence[float]) -> tuple[float, float]:
        return uv[0] * self.scale[0] + self.offset[0], uv[1] * self.scale[1] + self.offset[1]


def _statements(data: bytes, most_lines: int) -> Iterator[tuple[int, str, str]]:
    """Yield each statement's line number, its keyword in lower case, and the rest."""
    check_count(data.count(b"\n"), most_lines, "lines")
    begun: list[str] = []
    for number, line in enumerate(data.decode("utf-8", "replace").split("\n"), start=1):
        if line.endswith("\\") and not line.startswith("#"):
            begun.append(line[:-1])
            continue
        words, begun = " ".join([*begun, line]).split(None, 1), []
        if words:
            yield number, words[0].lower(), words[1].strip() if words[1:] else ""


def _numbers_in(text: str, least: int, line: int) -> list[float]:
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


def _read_map(material: Material, text: str, line: int) -> None:
    options = found[0] if (found := _MAP_OPTIONS.match(text)) else ""
    material.image = text[len(options) :].strip('"')
    if scale := re.search(r"-s((?:\s+[-+.\d]+)+)", options):
        material.scale = [*_numbers_in(scale[1], 1, line), 1.0]
    if offset := re.search(r"-o((?:\s+[-+.\d]+)+)", options):
        material.offset = [*_numbers_in(offset[1], 1, line), 0.0]


def _read_library(name: str, data: bytes, materials: dict[str, Material]) -> None:
    material = Material(name)
    for line, keyword, rest in _statements(data, _MOST_LIBRARY_LINES):
        if keyword == "newmtl":
            material = materials[rest] = Material(name)
        elif keyword == "kd" and not rest.startswith(("spectral", "xyz")):
            red, green, blue, *_ = _numbers_in(rest, 1, line) * 3
            material.colour = red, green, blue
        elif keyword == "map_kd":
            _read_map(material, rest, line)
        elif keyword == "d" and (share := _SHARE.search(rest)):
            material.opacity = float(share[0].replace(",", "."))
        elif keyword == "tr" and material.opacity is None and (share := _SHARE.search(rest)):
            # Programs disagree on which way it runs, so `d` counts where there are both.
            material.opacity = 1.0 - float(share[0].replace(",", "."))
        elif keyword in _UNSHOWN or (keyword == "ke" and re.search("[1-9]", rest)):
            material.losses.add(_UNSHOWN.get(keyword, "glow"))


def pick(items: Sequence[T], word: str, kind: str, line: int) -> T:
    try:
        if number := int(word):
            return items[number - 1 if number > 0 else number]
    except (ValueError, IndexError):
        pass
    raise ModelError(f"there is no {kind} '{word[:20]}'; there are {len(items)} so far", line)


class ObjFile:
    """What a file has stated so far, while `faces` goes through it."""

    def __init__(self, surroundings: ModelReferences) -> None:
        self.points: list[list[float]] = []
        self.uvs: list[list[float]] = []
        self.normals: list[str] = []  # as written, since they are only compared
        self.is_smooth = False
        self.losses: set[str] = set()
        self.object_name = self.material_name = ""
        self._surroundings = surroundings
        self._libraries: set[str] = set()
        self._materials: dict[str, Material] = {}
        self._material = Material("")
        self._awaits_materials = False  # one warning is enough, and none after a missing file's

    def faces(self, data: bytes, most_lines: int) -> Iterator[tuple[int, list[str]]]:
        """Yield each face's line number, and a word for each of its corners."""
        for line, keyword, rest in _statements(data, most_lines):
            match keyword:
                case "v":
                    self.points.append(_numbers_in(rest, 3, line))
                case "vt":
                    self.uvs.append([*_numbers_in(rest, 1, line), 0.0])
                case "vn":
                    self.normals.append(rest)
                case "s":
                    self.is_smooth = rest.lower() not in ("off", "0")
                case "f":
                    yield line, rest.partition("#")[0].split(None, MAX_CORNERS)
                case "l" | "p" | "curv" | "surf":
                    self.losses.add("lines, points and curves")
                case "o" | "g":
                    self.object_name = rest
                case "usemtl":
                    if rest not in self._materials and self._awaits_materials:
                        self._surroundings.warn(f"line {line}: its MTL files have no '{rest[:40]}'")
                        self._awaits_materials = False
                    self.material_name = rest
                    self._material = self._materials.get(rest, Material(""))
                case "mtllib":
                    for name in _LIBRARY_GAP.split(rest, _MOST_LIBRARIES):
                        self._add_library(name.strip('"'), line)

    def _add_library(self, name: str, line: int) -> None:
        if name in self._libraries:
            return
        self._libraries.add(name)
        check_count(len(self._libraries), _MOST_LIBRARIES, "MTL files", line)
        try:
            _read_library(name, self._surroundings.read(name), self._materials)
            self._awaits_materials = True
        except ModelError as error:
            self._surroundings.warn(f"{name}{error}")
        except ValueError as error:
            self._surroundings.warn(str(error))

    def paint(self) -> tuple[Material, Vec | None, int]:
        """Return the current material, its colour, and the number of its image."""
        material = self._material
        if material.number is None:
            material.number = NO_MATERIAL
            if material.image and not material.is_invisible:
                material.number = self._surroundings.image(material.image, beside=material.library)
            # An opacity map mostly repeats the holes that the image has.
            has_holes = self._surroundings.has_holes(material.number)
            self.losses |= material.losses - ({_OPACITY_MAPS} if has_holes else set())
        # Modelling programs show an image in place of the colour, which they often leave black.
        colour = material.colour if material.number == NO_MATERIAL else None
        return material, colour, material.number
