"""How the parts of a glTF scene are painted."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from content.assets import gltf_schema as schema
from content.assets.faces import LEAST_OPACITY, NO_MATERIAL
from content.assets.gltf_file import GltfFile, item
from content.assets.gltf_scene import Numbers
from content.assets.images import USUAL_CUTOFF
from engine.core.trig import direction

_UNREAD_IMAGES = {"KHR_texture_basisu": "KTX2", "EXT_texture_avif": "AVIF"}
_SHINE = ("ior", "specular", "emissive_strength")  # nothing in the game shines anyway
_NOT_MISSED = tuple(f"KHR_materials_{one}" for one in ("pbrSpecularGlossiness", "unlit", *_SHINE))


class Paint(NamedTuple):
    material: schema.Material
    factor: schema.Quadruple
    use: schema.TextureUse | None
    cutoff: float  # the opacity below which there is a hole

    @property
    def uv_set(self) -> str:
        use = self.use or schema.TextureUse(0)
        own = use.extensions.transform.tex_coord
        return f"TEXCOORD_{use.tex_coord if own is None else own}"

    @property
    def is_blended(self) -> bool:
        return self.material.alpha_mode == "BLEND"

    @property
    def is_invisible(self) -> bool:
        return self.hides(self.factor[3])

    def hides(self, opacity: float) -> bool:
        return max(opacity, 0.0) < (LEAST_OPACITY if self.is_blended else self.cutoff)

    def placed(self, uvs: Numbers) -> Numbers:
        """Transform texture coordinates, and turn v upwards: glTF's runs down."""
        transform = (self.use or schema.TextureUse(0)).extensions.transform
        turn, (u, v) = direction(math.degrees(transform.rotation)), (uvs * transform.scale).T
        across, down = turn.real * u + turn.imag * v, turn.real * v - turn.imag * u
        return np.column_stack([across + transform.offset[0], 1.0 - down - transform.offset[1]])

    def losses(self) -> Iterator[str]:
        """Name what the material has and the game does not show."""
        material = self.material
        if material.normal_texture or material.occlusion_texture:
            yield "normal and occlusion maps"
        if material.pbr_metallic_roughness.metallic_roughness_texture:
            yield "roughness maps"
        if isinstance(material.emissive_factor, list) and any(material.emissive_factor):
            yield "glow"
        yield from (name[:60] for name in material.extensions if name not in _NOT_MISSED)


class Paints:
    def __init__(self, file: GltfFile) -> None:
        self._file, self._document = file, file.document
        self._images: dict[tuple[int, float], int] = {}

    def of(self, primitive: schema.Primitive) -> Paint:
        material = schema.Material()
        if primitive.material is not None:
            material = item(self._document.materials, primitive.material, "material")
        cutoffs = {"OPAQUE": 0.0, "MASK": material.alpha_cutoff}
        cutoff, metal = (
            cutoffs.get(material.alpha_mode, USUAL_CUTOFF),
            material.pbr_metallic_roughness,
        )
        if glossy := material.glossy():
            return Paint(material, glossy.diffuse_factor, glossy.diffuse_texture, cutoff)
        return Paint(material, metal.base_color_factor, metal.base_color_texture, cutoff)

    def has_image(self, paint: Paint, primitive: schema.Primitive) -> bool:
        if paint.use and paint.uv_set not in primitive.attributes:
            self._file.surroundings.warn(f"a part has no {paint.uv_set} to place its image by")
        return paint.use is not None and paint.uv_set in primitive.attributes

    def is_repeated(self, paint: Paint) -> bool:
        """Return whether an image goes on past its edges as the game's do."""
        if paint.use is None:
            return True
        index = item(self._document.textures, paint.use.index, "texture").sampler
        if index is None or index >= len(self._document.samplers):
            return True
        return self._document.samplers[index] == schema.Wrapping()

    def image(self, paint: Paint) -> int:
        if paint.use is None:
            return NO_MATERIAL
        around = self._file.surroundings
        texture = item(self._document.textures, paint.use.index, "texture")
        if (index := texture.extensions.get("EXT_texture_webp", texture).source) is None:
            kind = next((v for k, v in _UNREAD_IMAGES.items() if k in texture.extensions), None)
            cause = f"in {kind}, which is not read" if kind else "missing"
            around.warn(f"an image is {cause}; export it with PNG, JPEG or WebP images")
            return NO_MATERIAL
        key = index, paint.cutoff and paint.cutoff / (1.0 if paint.is_blended else paint.factor[3])
        if key not in self._images:
            self._images[key] = around.image(self._file.image_source(index), cutoff=key[1])
        return self._images[key]
