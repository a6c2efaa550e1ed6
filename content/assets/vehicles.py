"""Reading a vehicle's model: its named parts, with one colour for each triangle."""

import numpy as np
from PIL import Image

from content.assets.faces import MAX_FACES, NO_MATERIAL, ModelError, NamedFaces, check_count
from content.assets.gltf import read_gltf_parts
from content.assets.images import USUAL_CUTOFF, small_picture
from content.assets.library import AssetLibrary
from content.assets.obj import read_obj_parts
from engine.core.mesh import MAX_PICTURES
from engine.core.space import Vec
from engine.grammar.assets import ModelFace
from engine.traffic.vehicle_model import VehicleModel
from engine.traffic.vehicles.imported import MAX_TRIANGLES, Part, model_from

_PIXELS = 512
_LIMIT = f"; a vehicle may have {MAX_TRIANGLES:,} triangles"
_UNCOLOURED = (1.0, 1.0, 1.0)


class _Around:
    """The `ModelReferences` of a vehicle, whose images take up none of the city's materials."""

    def __init__(self, library: AssetLibrary, key: str, name: str) -> None:
        self.images: list[Image.Image] = []
        self._library, self._key, self._name = library, key, name

    def read(self, reference: str) -> bytes:
        return self._library.read(self._library.find(reference, self._key))[1]

    def image(self, source: str | bytes, *, beside: str = "", cutoff: float = USUAL_CUTOFF) -> int:
        del cutoff  # a vehicle's images have no holes
        library = self._library
        check_count(len(self.images) + 1, MAX_PICTURES, "materials with images")
        try:
            home = library.find(beside, self._key) if beside else self._key
            file = (
                library.read(library.find(source, home))
                if isinstance(source, str)
                else ("an image", source)
            )
            self.images.append(small_picture(*file, _PIXELS).image)
        except ValueError as error:
            self.warn(str(error))
            return NO_MATERIAL
        return len(self.images) - 1

    def has_holes(self, material: int) -> bool:
        del material
        return False

    def warn(self, cause: str) -> None:
        self._library.warn(f"{self._name}: {cause}")

    def colour_of(self, face: ModelFace) -> tuple[float, ...]:
        colour = np.array(face.colour or _UNCOLOURED)
        if face.material != NO_MATERIAL and face.uvs:
            image, (u, v) = self.images[face.material], np.mean(face.uvs, axis=0)
            at = int(u * image.width // 1) % image.width, int(-v * image.height // 1) % image.height
            colour = colour * np.asarray(image.getpixel(at))[:3] / 255
        return (*colour.clip(0.0, 1.0), face.opacity)


def _part(named: NamedFaces, around: _Around) -> Part:
    fans = [(face, k) for face in named.faces for k in range(2, len(face.points))]
    corners = np.array([(face.points[0], *face.points[k - 1 : k + 1]) for face, k in fans])
    colours = np.array([around.colour_of(face) for face, _ in fans])
    return Part(named.names, corners, colours, [face.is_smooth for face, _ in fans])


def read_vehicle(library: AssetLibrary, key: str, size_m: Vec, *, floats: bool) -> VehicleModel:
    """Raise ValueError, with the file's name, for a model that cannot be used."""
    name, data = library.read(key)
    around = _Around(library, key, name)
    try:
        named = (read_obj_parts if key.endswith(".obj") else read_gltf_parts)(data, around)
    except ModelError as error:
        is_too_large = f"{MAX_FACES:,} faces" in str(error)
        raise ValueError(f"{name}{error}{_LIMIT * is_too_large}") from None
    count = sum(len(face.points) - 2 for one in named for face in one.faces)
    if count > MAX_TRIANGLES:
        raise ValueError(f"{name}: has {count:,} triangles{_LIMIT}")
    if not count:
        raise ValueError(f"{name}: has no faces that can be seen")
    parts = [_part(one, around) for one in named if one.faces]
    width, height, length = np.ptp(np.concatenate([one.corners for one in parts]), axis=(0, 1))
    if min(width, height, length) <= 1e-6 * max(width, height, length):
        raise ValueError(f"{name}: is flat, so it cannot be stretched to size_m")
    if width > 1.2 * length and size_m[0] > size_m[1]:
        around.warn("is wider than it is long; a vehicle's front must face along z, with y up")
    elif height > 1.5 * length and size_m[0] > size_m[2]:
        around.warn("is taller than it is long; export it with y up, and its front along z")
    try:
        return model_from(parts, size_m, floats=floats)
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
