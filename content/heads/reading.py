"""Reading heads from a pack, or from anywhere. All of it raises `PackError`."""

import contextlib
import functools
import hashlib
import logging
import posixpath
import weakref
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from content.assets.faces import NO_MATERIAL, ModelError, check_count
from content.assets.images import USUAL_CUTOFF, PictureReader
from content.assets.library import path_among
from content.assets.loose import names_under
from content.files import PackError, check_is_file, clean_text, find_file, folded_name, read_bytes
from content.heads.gltf import GltfHead
from content.heads.limits import MAX_BYTES
from content.heads.morph_file import MorphFile
from content.heads.obj import read_obj
from content.heads.vrml import read_vrml
from content.listing import IMAGE_SUFFIXES, MODEL_PART_SUFFIXES, canonical
from content.packs import PackStack
from engine.core.materials import Picture
from engine.face.head import Head
from engine.grammar.keys import path_in
from engine.rigging.adopting import adopted, fitted
from engine.rigging.sculpt import Sculpt
from engine.rigging.simplifying import MAX_SHIFTS, simplified

GLTF_SUFFIXES = (".glb", ".gltf", ".vrm")
STILL_SUFFIXES = (".obj", ".wrl", ".vrml")
MAX_IMAGES = 16
_log = logging.getLogger(__name__)
# While guides wear a head, reloading its pack need not make it again.
_in_use: weakref.WeakValueDictionary[bytes, Head] = weakref.WeakValueDictionary()


@contextlib.contextmanager
def naming(name: object) -> Iterator[None]:
    """Add a file's name to the errors that are raised inside."""
    try:
        yield
    except PackError:
        raise
    except ValueError as error:
        raise PackError(f"{name}{'' if isinstance(error, ModelError) else ': '}{error}") from None


class _Beside:
    """The files in and under a head's folder."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def files(self, suffixes: tuple[str, ...]) -> list[str]:
        return names_under(self._folder, suffixes)

    def locate(self, path: str, referrer: str) -> str:  # noqa: ARG002
        return path

    def read_bytes(self, relative: str) -> tuple[str, bytes]:
        if (path := find_file(self._folder, relative)) is None:
            raise FileNotFoundError(relative)
        return str(path), canonical(path, read_bytes(path, MAX_BYTES))


class HeadFile:
    """A head's file, and the other files that it refers to."""

    def __init__(self, name: str, data: bytes, files: PackStack | _Beside, key: str = "") -> None:
        self.name, self.data, self._files, self._key = name, data, files, key
        self._folder = posixpath.dirname(folded_name(path_in(key)))
        self.warnings: list[str] = []
        self.digest = hashlib.sha256(data)  # of all that has been read
        self.size = len(data)
        self._reader, self._pictures = PictureReader(), list[Picture]()
        self._numbers: dict[tuple[str | bytes, float], int] = {}
        self._sizes_counted: set[str] = set()

    @classmethod
    def at(cls, path: Path) -> "HeadFile":
        suffix, suffixes = folded_name(path.suffix), GLTF_SUFFIXES + STILL_SUFFIXES
        check_is_file(path)
        if suffix not in suffixes:
            raise PackError(f"{path}: a head should be one of {', '.join(suffixes)}")
        data = read_bytes(path, MAX_BYTES)
        if suffix not in (".glb", ".vrm") and not data.startswith(b"glTF"):
            with contextlib.suppress(PackError):  # the reader then says what it is not
                data = clean_text(path, data).encode()
        return cls.made(path, data)

    @classmethod
    def made(cls, path: Path, data: bytes) -> "HeadFile":
        """Treat bytes as a head's file that was read from `path`."""
        return cls(str(path), data, _Beside(path.parent))

    @functools.cached_property
    def _paths(self) -> list[str]:
        return self._files.files(IMAGE_SUFFIXES + MODEL_PART_SUFFIXES)

    def read(self, reference: str, beside: str = "") -> bytes:
        folder = posixpath.join(self._folder, posixpath.dirname(folded_name(beside)))
        path = path_among(self._paths, reference, folder)
        try:
            if path is None:
                raise FileNotFoundError
            data = self._files.read_bytes(self._files.locate(path, self._key))[1]
        except FileNotFoundError:
            raise ValueError(f"there is no file {reference[:200]} with it") from None
        self.digest.update(data)
        self.size += len(data) * (path not in self._sizes_counted)
        self._sizes_counted.add(path)
        return data

    def image(self, source: str | bytes, *, beside: str = "", cutoff: float = USUAL_CUTOFF) -> int:
        if (source, cutoff) not in self._numbers:
            check_count(len(self._numbers) + 1, MAX_IMAGES, "images")
            self._numbers[source, cutoff] = NO_MATERIAL
            try:
                name = source if isinstance(source, str) else "an image"
                data = self.read(source, beside) if isinstance(source, str) else source
                self._pictures.append(self._reader.read(name, data, cutoff=cutoff))
                self._numbers[source, cutoff] = len(self._pictures) - 1
            except ValueError as error:
                self.warn(str(error))
        return self._numbers[source, cutoff]

    def has_holes(self, material: int) -> bool:
        return material != NO_MATERIAL and self._pictures[material].has_holes

    def warn(self, cause: str) -> None:
        if (warning := f"{self.name}: {cause}") not in self.warnings:
            self.warnings.append(warning)

    def log_warnings(self) -> None:
        for warning in self.warnings:
            _log.warning("%s", warning)

    @functools.cached_property
    def gltf(self) -> MorphFile:
        return MorphFile(self.data, self)

    def _read(self) -> tuple[Sculpt, GltfHead | None]:
        suffix = folded_name(posixpath.splitext(self.name)[1])
        if not self.data.strip():
            raise ModelError("is empty")
        if suffix in STILL_SUFFIXES:
            return read_obj(self.data, self) if suffix == ".obj" else read_vrml(self.data), None
        return (reader := GltfHead(self.gltf)).sculpt(), reader

    def _with_images(self, sculpt: Sculpt, reader: GltfHead | None) -> Sculpt:
        sculpt = reader.with_images(sculpt) if reader is not None else sculpt
        return replace(sculpt, pictures=tuple(self._pictures))

    def _in_full(self, sculpt: Sculpt, reader: GltfHead | None) -> Sculpt:
        check_count(len(sculpt.points) * len(sculpt.targets), MAX_SHIFTS, "vertices times targets")
        return self._with_images(replace(sculpt, targets=dict(sculpt.targets)), reader)

    @functools.cached_property
    def sculpt(self) -> Sculpt:
        """The whole of the file's mesh."""
        with naming(self.name):
            return self._in_full(*self._read())

    def light_sculpt(self) -> Sculpt:
        """Return the whole mesh, simplified if it is too heavy."""
        with naming(self.name):
            sculpt, reader = self._read()
            if (light := simplified(sculpt, len(sculpt.targets))) is not sculpt:
                self.warn(f"is heavy, and was simplified to {len(light.triangles):,} triangles")
            return self._in_full(light, reader)

    def head(self) -> Head:
        with naming(self.name):
            sculpt, reader = self._read()
            sculpt, stand_ins = fitted(sculpt)
            sculpt = self._with_images(sculpt, reader)
            self.log_warnings()
            if (head := _in_use.get(key := self.digest.digest())) is None:
                head = _in_use[key] = adopted(sculpt, stand_ins)
        return head
