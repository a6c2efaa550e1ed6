"""Finding the images and models that texts name, and standing in for those that are missing."""

import fnmatch
import posixpath
import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from engine.core.structs import table
from engine.grammar.assets import Assets, ModelFace
from engine.grammar.compiling.assembler import Assembler, path_key
from engine.grammar.keys import Locate, folder_of, path_in
from engine.grammar.program import MAX_MODEL_FACES, MAX_MODEL_POINTS, MAX_NAMESAKES, WHITE, Meaning
from engine.grammar.syntax import SourceLocation, suggestion

IMAGE_SUFFIXES = (".bmp", ".dds", ".gif", ".jpeg", ".jpg", ".png", ".tga", ".tif", ".tiff", ".webp")
MODEL_SUFFIXES = (".obj", ".glb", ".gltf", ".dae", ".fbx", ".usd", ".usdz")
_BOXES = ("builtin:cube", "builtin:cube:notex")
_PROJECT = re.compile(r"/[^/*?]+/")
_SOFTNESS = 0.6  # smooth faces that meet at over 66 degrees keep their edge
_SHORTEST_PREFIX = 3
_MOST_HINTS = 20
_MOST_NAMES_SEARCHED = 3_000_000
# The colour of a missing image, by the first of these words in its name, or else in its folders.
_STAND_INS = (
    (("sill", "ledge", "cornice", "stone", "marble"), 0xDDD6C6),
    (("window", "glass", "shop", "groundfloor"), 0x46586A),
    (("door", "wood", "timber"), 0x6B4A32),
    (("brick",), 0xB8876A),
    (("roof", "asphalt", "slate"), 0x75716E),
    (("grass", "leaf", "leaves", "hedge"), 0x5C8A3C),
)
_PLAIN_STAND_IN = 0xD8D4CC


def _folded(text: str) -> str:
    return text.replace("\\", "/").lower()


def names_a_file(text: str) -> bool:
    return text.lower().endswith(IMAGE_SUFFIXES + MODEL_SUFFIXES) or text.startswith("builtin:")


def _stand_in_colour(path: str) -> int:
    found = (
        colour
        for part in (posixpath.basename(path), path)
        for words, colour in _STAND_INS
        if any(word in part for word in words)
    )
    return next(found, _PLAIN_STAND_IN)


def _is_closed(faces: Sequence[ModelFace]) -> bool:
    """A sheet that has a back encloses nothing."""
    if any(second == first.back() for first, second in pairwise(faces)):
        return False
    edges = Counter(
        (tuple(face.points[k - 1]), tuple(face.points[k]))
        for face in faces
        for k in range(len(face.points))
    )
    return all(edges[end, start] == count for (start, end), count in edges.items())


class AssetLookup:
    """A name is looked for as CityEngine does: in assets/, by the rule file, and from the top."""

    def __init__(self, out: Assembler, assets: Assets, locate: Locate) -> None:
        self._locate = locate
        self._out = out
        self._assets = assets
        self._keys: dict[str, str | None] = {}  # of the file that each text was first found to name
        self._namesakes: set[tuple[str, str]] = set()
        self._rule_files: dict[str, int] = {}
        self._names_by_folder: dict[str, dict[str, str]] = {}
        self._names_searched = 0
        self._models: dict[str, tuple[int, int, bool, bool, list[float]]] = {}
        self._faces = self._points = 0
        for name in _BOXES:
            out.meaning(name).first_face = 0
            self._keys[name] = None

    @cached_property
    def _paths(self) -> list[str]:
        return sorted(self._assets.paths())

    def _names(self, folder: str) -> dict[str, str]:
        """Each way to write a path from a rule file in `folder`. Later ones win."""
        if folder not in self._names_by_folder:
            self._names_by_folder[folder] = {
                posixpath.relpath(f"/{path}", f"/{start}"): path
                for start in ("", _folded(folder), "assets")
                for path in self._paths
            }
        return self._names_by_folder[folder]

    def number_of(self, referrer: str) -> int:
        """Number a rule file, for the machine to tell which file a name means there."""
        return self._rule_files.setdefault(referrer, len(self._rule_files))

    def _key_of(self, name: str, referrer: str) -> str | None:
        names, from_top = self._names(folder_of(referrer)), name.lstrip("/")
        in_project = from_top.partition("/")[2]
        ways = (in_project, from_top) if name.startswith("/") else (name, in_project)
        is_astray = not name.startswith("/") and not in_project.startswith("assets/")
        path = next((names[way] for way in ways[: 2 - is_astray] if way in names), None)
        return path and self._locate(path, referrer)

    def _meaning_for(self, text: str, key: str | None, referrer: str) -> Meaning | None:
        """Return where a text's meaning is to be written, unless it has been."""
        program, usual = self._out.program, self._out.meaning(text)
        if text not in self._keys or (key and not self._keys[text]):
            self._keys[text] = key
            return usual
        if key in (None, self._keys[text]) or (text, referrer) in self._namesakes:
            return None
        if program.namesake_count == MAX_NAMESAKES:
            raise self._out.halt(f"over {MAX_NAMESAKES:,} names mean different files in two places")
        self._namesakes.add((text, referrer))
        namesake = program.namesakes[program.namesake_count]
        namesake.rule_file, namesake.path_key = self.number_of(referrer), path_key(text)
        usual.has_namesakes, program.namesake_count = True, program.namesake_count + 1
        namesake.meaning.material = namesake.meaning.first_face = -1
        return namesake.meaning

    def load(self, text: str, referrer: str, place: SourceLocation) -> None:
        """Give a text its meaning as a file."""
        name = posixpath.normpath(_folded(text))
        key = self._key_of(name, referrer)
        if (meaning := self._meaning_for(text, key, referrer)) is None:
            return
        try:
            if key is None:
                names = self._names(folder_of(referrer))
                hint = suggestion(name, names) if len(self._out.warnings) < _MOST_HINTS else ""
                raise ValueError(f'there is no file "{text}"{hint}')
            if key.endswith(MODEL_SUFFIXES):
                self._load_model(key, meaning)
            else:
                meaning.material = self._assets.image(key)
                meaning.box[:2] = self._assets.pixels(meaning.material)
            meaning.is_file, meaning.is_image = True, not key.endswith(MODEL_SUFFIXES)
            meaning.tint = WHITE
        except ValueError as error:
            cause, mark, hint = str(error).partition("; did you mean")
            self._out.warn(place, f"{cause}, so a stand-in is used{mark}{hint}")
            meaning.material, meaning.tint, meaning.first_face = 0, _stand_in_colour(name), 0

    def load_starting(self, text: str, referrer: str, place: SourceLocation) -> None:
        """Load what a name could turn out to be, if rules go on from `text` to make it."""
        if len(text.partition("*")[0]) >= _SHORTEST_PREFIX and self._paths:
            self.load_matching(_folded(text).replace("[", "[[]") + "*", referrer, place)

    def load_named(self, text: str, referrer: str, place: SourceLocation) -> None:
        """Load a file, or all that fit a pattern."""
        if not ("*" in text and self.load_matching(text, referrer, place)):
            self.load(text, referrer, place)

    def load_matching(self, pattern: str, referrer: str, place: SourceLocation) -> list[str]:
        """Load the files that match a pattern, and return a name for each."""
        names = self._names(folder_of(referrer))
        self._names_searched += len(names)
        if self._names_searched > _MOST_NAMES_SEARCHED:
            self._out.place = place
            raise self._out.halt("too many file names are put together for a pack of so many files")
        project = _PROJECT.match(_folded(pattern))
        top = project[0] if project else ""
        fitting = fnmatch.filter(names, _folded(pattern).removeprefix(top))
        found = {names[name]: top + name for name in fitting}
        for name in found.values():
            self.load(name, referrer, place)
        return sorted(found.values())

    def _load_model(self, path: str, meaning: Meaning) -> None:
        if path not in self._models:
            faces = self._assets.model(path)
            first, has_uvs = self._store(path, faces), any(len(face.uvs) for face in faces)
            points = np.array([point for face in faces for point in face.points])
            box = [*np.ptp(points, axis=0), *points.min(axis=0)]
            self._models[path] = first, len(faces), _is_closed(faces), has_uvs, box
        first, count, meaning.is_closed, meaning.has_texture_coordinates, box = self._models[path]
        meaning.first_face, meaning.face_count, meaning.box[:] = first, count, box

    def _store(self, path: str, faces: Sequence[ModelFace]) -> int:
        """Store a model's faces, and return the index of the first."""
        first, program = self._faces, self._out.program
        points = [point for face in faces for point in face.points]
        if not faces:
            raise ValueError(f"{path_in(path)} has no faces")
        if first + len(faces) > MAX_MODEL_FACES or self._points + len(points) > MAX_MODEL_POINTS:
            limit = f"{MAX_MODEL_FACES:,} faces or {MAX_MODEL_POINTS:,} corners"
            raise ValueError(f"with {path_in(path)}, the models have over {limit}")
        rows = table(program.model_points)[self._points : self._points + len(points)]
        uvs = [uv for f in faces for uv in (f.uvs if len(f.uvs) else [(0.0, 0.0)] * len(f.points))]
        rows["at"], (rows["u"], rows["v"]) = points, zip(*uvs, strict=True)
        for face in faces:
            shares = face.colour or ()
            colour = bytes(round(255 * min(max(share, 0.0), 1.0)) for share in shares)
            packed = int.from_bytes(colour) if colour else WHITE
            row = self._points, len(face.points), packed, max(face.material, 0)
            program.model_faces[self._faces] = (
                *row,
                _SOFTNESS * face.is_smooth,
                1.0 - face.opacity,
            )
            self._faces, self._points = self._faces + 1, self._points + len(face.points)
        return first
