"""The materials of an export. Each is one of the game's in one colour.

Formats could tint an image by its vertices, but that would tint a wall's windows too.
"""

import functools
import io
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from engine.core.materials import Colour, Surface
from engine.exporting.patterns import Pattern, road_pattern, wall_pattern
from engine.exporting.roads import Stretch

MOST_COLOURS, MOST_PATTERNED_COLOURS = 256, 32  # of one of the game's materials
_KEPT_LOOKS = 4000
_WHITE = (1.0, 1.0, 1.0)


@dataclass(frozen=True, eq=False)
class ExportMaterial:
    name: str  # any text, and not always unique
    colour: Colour  # as a screen shows it; it multiplies the image
    png: bytes = b""
    has_holes: bool = False  # and so two sides
    opacity: float = 1.0


def as_png(image: Image.Image) -> bytes:
    image.save(file := io.BytesIO(), "PNG", compress_level=4)
    return file.getvalue()


def _channels(colours: NDArray[np.int64]) -> NDArray[np.int64]:
    return np.asarray(colours[..., None] >> np.array([16, 8, 0]) & 255)


class ExportMaterials:
    """The materials of an export, whose colours are 0xRRGGBB."""

    def __init__(self, surfaces: Sequence[Surface], *, keeps_left: bool = False) -> None:
        self.surfaces, self.keeps_left = surfaces, keeps_left
        self._colours: list[list[int]] = [[] for _ in surfaces]
        self._pattern = functools.cache(self._draw_pattern)
        self._picture = functools.cache(self._encode_picture)
        self._look = functools.cache(self._make_look)

    def forget_colours(self) -> None:
        """Forget the colours, so that no model depends on the last. Some images are kept."""
        self._colours = [[] for _ in self.surfaces]
        if self._look.cache_info().currsize > _KEPT_LOOKS:
            self._look.cache_clear()

    def kept(self, material: int, colours: NDArray[np.int64]) -> NDArray[np.int64]:
        """Each colour, or once the material has all that it may, the nearest that it has."""
        own, has_pattern = self._colours[material], self._pattern(material, Stretch.RUN)
        wanted, rows = np.unique(colours, return_inverse=True)
        new = wanted[~np.isin(wanted, own)]
        room = (MOST_PATTERNED_COLOURS if has_pattern else MOST_COLOURS) - len(own)
        own += new[np.linspace(0, len(new) - 1, min(room, len(new))).round().astype(int)].tolist()
        choices = np.array(own)
        gaps = np.square(_channels(wanted)[:, None] - _channels(choices)).sum(axis=2)
        return np.asarray(choices[gaps.argmin(axis=1)][rows])

    def look(
        self, material: int, colour: int, stretch: Stretch = Stretch.RUN, opacity: int = 255
    ) -> ExportMaterial:
        is_blank_road = self.surfaces[material].markings and not self._pattern(material, stretch)
        return self._look(material, colour, Stretch.BARE if is_blank_road else stretch, opacity)

    def _draw_pattern(self, material: int, stretch: Stretch) -> Pattern | None:
        surface = self.surfaces[material]
        if surface.picture or stretch == Stretch.BARE:
            return None
        if surface.markings:
            at_junction, has_stop_line = stretch != Stretch.RUN, stretch == Stretch.STOP
            return road_pattern(
                surface.markings, at_junction=at_junction, has_stop_line=has_stop_line
            )
        return wall_pattern(surface)

    def _encode_picture(self, material: int) -> bytes:
        if picture := self.surfaces[material].picture:
            return as_png(picture.image if picture.has_holes else picture.image.convert("RGB"))
        return b""

    def _make_look(
        self, material: int, packed: int, stretch: Stretch, opacity: int
    ) -> ExportMaterial:
        if opacity < 255:
            opaque = self._look(material, packed, stretch, 255)
            return replace(opaque, name=f"{opaque.name}{opacity:02x}", opacity=opacity / 255)
        surface, (red, green, blue) = self.surfaces[material], packed.to_bytes(3)
        kind = f"{surface.name}_{stretch.name.lower()}" if surface.markings else surface.name
        name, colour = f"{kind or 'plain'}_{packed:06x}", (red / 255, green / 255, blue / 255)
        if surface.picture:
            return ExportMaterial(name, colour, self._picture(material), surface.picture.has_holes)
        if pattern := self._pattern(material, stretch):
            return ExportMaterial(name, _WHITE, as_png(pattern.image(colour)))
        return ExportMaterial(name, colour)
