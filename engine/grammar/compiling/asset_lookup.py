"""Finding the images and models that texts name, and standing in for those that are missing."""

import fnmatch
import posixpath
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from engine.core.structs import table
from engine.grammar.assets import Assets, ModelFace
from engine.grammar.compiling.assembler import Assembler
from engine.grammar.keys import Locate, folder_of
from engine.grammar.program import MAX_MODEL_FACES, MAX_MODEL_POINTS, WHITE, Meaning
from engine.grammar.syntax import SourceLocation, suggestion

IMAGE_SUFFIXES = (".bmp", ".dds", ".gif", ".jpeg", ".jpg", ".png", ".tga", ".tif", ".tiff", ".webp")
MODEL_SUFFIXES = (".obj", ".glb", ".gltf", ".dae", ".fbx", ".usd", ".usdz")
_BOXES = ("builtin:cube", "builtin:cube:notex")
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
        self._named: set[str] = set()
        self._names_by_folder: dict[str, dict[str, str]] = {}
        self._names_searched = 0
        self._models: dict[str, tuple[int, int, bool, bool]] = {}
        self._faces = self._points = 0
        for name in _BOXES:
            out.meaning(name).first_face = 0
            self._named.add(name)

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

    def load(self, text: str, referrer: str, place: SourceLocation) -> None:
        """Give a text its meaning as a file."""
        if text in self._named:
            return
        self._named.add(text)
        name, meaning = posixpath.normpath(_folded(text)), self._out.meaning(text)
        names = self._names(folder_of(referrer))
        in_project = name.split("/", 2)[-1] if name.startswith("/") else name
        try:
            if (path := names.get(in_project) or names.get(name.lstrip("/"))) is None:
                hint = suggestion(name, names) if len(self._out.warnings) < _MOST_HINTS else ""
                raise ValueError(f'there is no file "{text}"{hint}')
            path = self._locate(path, referrer)
            if path.endswith(MODEL_SUFFIXES):
                self._load_model(path, meaning)
            else:
                meaning.material = self._assets.image(path)
            meaning.is_file, meaning.is_image = True, not path.endswith(MODEL_SUFFIXES)
        except ValueError as error:
            cause, mark, hint = str(error).partition("; did you mean")
            self._out.warn(place, f"{cause}, so a stand-in is used{mark}{hint}")
            meaning.material, meaning.tint, meaning.first_face = 0, _stand_in_colour(name), 0

    def load_starting(self, text: str, referrer: str, place: SourceLocation) -> None:
        """Load what a name could turn out to be, if rules go on from `text` to make it."""
        if len(text) >= _SHORTEST_PREFIX and self._paths:
            self.load_matching(_folded(text).replace("[", "[[]") + "*", referrer, place)

    def load_matching(self, pattern: str, referrer: str, place: SourceLocation) -> list[str]:
        """Load the files that match a pattern, and return a name for each."""
        names = self._names(folder_of(referrer))
        self._names_searched += len(names)
        if self._names_searched > _MOST_NAMES_SEARCHED:
            self._out.place = place
            raise self._out.halt("too many file names are put together for a pack of so many files")
        found = {names[name]: name for name in fnmatch.filter(names, _folded(pattern))}
        for name in found.values():
            self.load(name, referrer, place)
        return sorted(found.values())

    def _load_model(self, path: str, meaning: Meaning) -> None:
        if path not in self._models:
            faces = self._assets.model(path)
            has_uvs = any(len(face.uvs) for face in faces)
            self._models[path] = self._store(path, faces), len(faces), _is_closed(faces), has_uvs
        first, count, meaning.is_closed, meaning.has_texture_coordinates = self._models[path]
        meaning.first_face, meaning.face_count = first, count

    def _store(self, path: str, faces: Sequence[ModelFace]) -> int:
        """Store a model's faces, and return the index of the first."""
        first, program = self._faces, self._out.program
        points = [point for face in faces for point in face.points]
        if not faces:
            raise ValueError(f"{path} has no faces")
        if first + len(faces) > MAX_MODEL_FACES or self._points + len(points) > MAX_MODEL_POINTS:
            limit = f"{MAX_MODEL_FACES:,} faces or {MAX_MODEL_POINTS:,} corners"
            raise ValueError(f"with {path}, the models have over {limit}")
        rows = table(program.model_points)[self._points : self._points + len(points)]
        uvs = [uv for f in faces for uv in (f.uvs if len(f.uvs) else [(0.0, 0.0)] * len(f.points))]
        rows["at"], (rows["u"], rows["v"]) = points, zip(*uvs, strict=True)
        for face in faces:
            shares = face.colour or ()
            colour = bytes(round(255 * min(max(share, 0.0), 1.0)) for share in shares)
            packed = int.from_bytes(colour) if colour else WHITE
            row = self._points, len(face.points), packed, max(face.material, 0)
            program.model_faces[self._faces] = row
            self._faces, self._points = self._faces + 1, self._points + len(face.points)
        return first
