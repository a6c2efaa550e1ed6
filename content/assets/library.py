"""A pack's materials, images and models, as its rules ask for them."""

import functools
import posixpath
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Protocol

from PIL.Image import Resampling

from content.assets.faces import MAX_FACES_IN_ALL, NO_MATERIAL, ModelError, check_count
from content.assets.gltf import read_gltf
from content.assets.images import USUAL_CUTOFF, PictureReader, small_picture
from content.assets.obj import read_obj
from content.assets.sheets import Sheets, letter_on
from content.files import folded_name
from content.listing import IMAGE_SUFFIXES, MODEL_PART_SUFFIXES, MODEL_SUFFIXES
from engine.core.materials import Surface
from engine.core.mesh import MAX_PICTURES, PALETTE_SIZE, Palette, Pass
from engine.grammar.assets import Cutout, Letter, ModelFace
from engine.grammar.compiler import RuleBook
from engine.grammar.keys import owner_in, path_in
from engine.world.terrain import KERB_HEIGHT_M

_WINDOW_PIXELS = 256


class Files(Protocol):
    """The files of a stack of packs, as `PackStack` offers them."""

    def files(self, suffixes: tuple[str, ...]) -> list[str]: ...
    def locate(self, path: str, referrer: str) -> str: ...
    def read(self, key: str) -> tuple[str, str]: ...
    def read_bytes(self, key: str) -> tuple[str, bytes]: ...


WATER_RULES = "builtin:water.cga"  # tells rules how far the pavements are above a river


def path_among(paths: Collection[str], reference: str, folder: str) -> str | None:
    """Find a path, or failing that its name: programs write paths of the author's own disk."""
    wanted = folded_name(reference).replace("\\", "/")
    path, name = posixpath.normpath(posixpath.join(folder, wanted)), posixpath.basename(wanted)
    if path in paths:
        return path
    namesakes = [one for one in paths if posixpath.basename(one) == name]
    return max(namesakes, key=lambda one: len(posixpath.commonprefix([one, path])), default=None)


def _pass_of(surface: Surface) -> Pass:
    if surface.markings:
        return Pass.ROAD
    if surface.water:
        return Pass.WATER
    if surface.picture:
        return Pass.GLASS if surface.lettering else Pass.PICTURE
    return Pass.FACADE if surface.windows else Pass.PLAIN


def _glazing(surface: Surface) -> float:
    windows = surface.windows
    if not windows or min(windows.shelves) > 0 or not surface.solid or surface.glow:
        return 0.0
    is_storey = 2.4 <= windows.tile_m[0] <= 3.6 and 3.2 <= windows.tile_m[1] <= 4.0
    is_ribbon = windows.size[0] >= 1.0
    return windows.size[0] * windows.size[1] * (is_storey and not is_ribbon)


class AssetLibrary:
    """`surfaces` and `palette` start with the named materials, and grow as `rule_book` compiles."""

    def __init__(self, files: Files, named: Sequence[Surface], quay_m: float) -> None:
        self._quay_m = quay_m
        self.surfaces: list[Surface] = []
        self.palette = Palette.new()
        self._files = files
        self._numbers: dict[tuple[str | bytes, float], int] = {}
        self._pictures = PictureReader()
        self._face_count = 0
        self._letters = Sheets(
            Surface("letters", solid=False, glow=1.0, lit_by_day=True, lettering=True), self._add
        )
        self._windows = Sheets(Surface("shop_windows", glow=0.8, lit_by_day=True), self._add)
        self._goods: dict[str, Cutout] = {}
        for surface in named:
            self._add(surface)
        self.named = {one.name: index for index, one in enumerate(named)}
        for_rules = {one.name: index for index, one in enumerate(named) if not one.markings}
        self.rule_book = RuleBook(self._read_rules, for_rules, self, self._locate)

    def _read_rules(self, key: str) -> tuple[str, str]:
        if key == WATER_RULES:
            return key, f"const pavement = {self._quay_m + KERB_HEIGHT_M:.3f}"
        return self._files.read(key)

    def _locate(self, path: str, referrer: str) -> str:
        return path if path == WATER_RULES else self._files.locate(path, referrer)

    def warn(self, message: str) -> None:
        if message not in self.rule_book.warnings:
            self.rule_book.warnings.append(message)

    @functools.cached_property
    def _paths(self) -> list[str]:
        return self._files.files(IMAGE_SUFFIXES + MODEL_SUFFIXES + MODEL_PART_SUFFIXES)

    def paths(self) -> Collection[str]:
        return [path for path in self._paths if not path.endswith(MODEL_PART_SUFFIXES)]

    def image(self, path: str) -> int:
        return self.material_showing(path, path)

    def pixels(self, material: int) -> tuple[int, int]:
        picture = self.surfaces[material].picture
        return picture.file_size if picture else (1, 1)

    def model(self, path: str) -> Sequence[ModelFace]:
        name, data = self.read(path)
        if self._face_count > MAX_FACES_IN_ALL:
            raise ValueError(f"{name}: the models before it have over {MAX_FACES_IN_ALL:,} faces")
        around = _Around(self, path, name)
        try:
            faces = (read_obj if path.endswith(".obj") else read_gltf)(data, around)
        except ModelError as error:
            raise ValueError(f"{name}{error}") from None
        if not faces:
            raise ValueError(f"{name}: has no faces")
        self._face_count += len(faces)
        return faces

    def letter(self, character: str) -> Letter:
        return letter_on(self._letters, character)

    def shop_window(self, key: str) -> Cutout:
        """Put an image on a sheet of shop windows, or raise ValueError."""
        if key not in self._goods:
            image = small_picture(*self.read(key), _WINDOW_PIXELS).image
            self._goods[key] = self._windows.add(image.resize((_WINDOW_PIXELS,) * 2), inset=2)
        return self._goods[key]

    def set_image(self, material: int, reference: str) -> None:
        """Give a named material an image, or raise ValueError."""
        key = reference if owner_in(reference) else self.find(reference, "")
        picture = self._pictures.read(*self.read(key))
        self.surfaces[material] = replace(self.surfaces[material], picture=picture)
        self._describe(material)

    def find(self, reference: str, referrer: str) -> str:
        """Return the key of the file that another file means by `reference`."""
        folder = posixpath.dirname(path_in(referrer))
        if (path := path_among(self._paths, reference, folder)) is None:
            raise ValueError(f"there is no file {reference[:200]} in the pack")
        return self._files.locate(path, referrer)

    def read(self, key: str) -> tuple[str, bytes]:
        try:
            return self._files.read_bytes(key)
        except FileNotFoundError:
            raise ValueError(f"there is no file {path_in(key)} in the pack") from None

    def material_showing(
        self, source: str | bytes, title: str, *, cutoff: float = USUAL_CUTOFF
    ) -> int:
        """`source` is the key of an image, or the image itself."""
        if (source, cutoff) not in self._numbers:
            name, data = self.read(source) if isinstance(source, str) else ("an image", source)
            picture = self._pictures.read(name, data, cutoff=cutoff)
            stem = posixpath.splitext(posixpath.basename(path_in(title)))[0]
            self._numbers[source, cutoff] = self._add(Surface(stem, picture=picture))
        return self._numbers[source, cutoff]

    def _add(self, surface: Surface) -> int:
        if len(self.surfaces) == PALETTE_SIZE:
            raise ValueError(f"a city may have at most {PALETTE_SIZE} materials and images in all")
        self.surfaces.append(surface)
        self._describe(number := len(self.surfaces) - 1)
        return number

    def _describe(self, number: int) -> None:
        surface, material = self.surfaces[number], self.palette.materials[number]
        material.draw_pass, material.colour[:] = _pass_of(surface), surface.colour
        material.is_solid = surface.solid and not surface.tree
        material.has_holes = bool(surface.picture and surface.picture.has_holes)
        material.glazing = _glazing(surface)
        if surface.picture and not surface.lettering:
            mean = surface.picture.image.resize((1, 1), Resampling.BOX).tobytes()[:3]
            material.darkening[:] = [1.0 - channel / 255 for channel in mean]


class _Around:
    """The `ModelReferences` of one model."""

    def __init__(self, library: AssetLibrary, key: str, name: str) -> None:
        self._library, self._key, self._name = library, key, name
        self._image_count = 0

    def read(self, reference: str) -> bytes:
        return self._library.read(self._library.find(reference, self._key))[1]

    def image(self, source: str | bytes, *, beside: str = "", cutoff: float = USUAL_CUTOFF) -> int:
        library, title = self._library, self._key
        self._image_count += 1
        check_count(self._image_count, MAX_PICTURES, "materials with images")
        try:
            if isinstance(source, str):
                home = library.find(beside, self._key) if beside else self._key
                source = title = library.find(source, home)
            return library.material_showing(source, title, cutoff=cutoff)
        except ValueError as error:
            self.warn(str(error))
            return NO_MATERIAL

    def has_holes(self, material: int) -> bool:
        return material != NO_MATERIAL and bool(self._library.palette.materials[material].has_holes)

    def warn(self, cause: str) -> None:
        self._library.warn(f"{self._name}: {cause}")
