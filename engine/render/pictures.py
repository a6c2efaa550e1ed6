"""A design's images as one texture array, so that a tile draws them all in one call."""

import functools
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray
from panda3d.core import SamplerState, Texture
from PIL import Image

from engine.core.materials import HALF_OPAQUE, Picture, Surface, largest_picture_side
from engine.core.performing import MAX_HEADS

_SMALLEST_SIDE = 64  # so that a tiny image keeps sharp edges


def pictures_of(surfaces: Sequence[Surface]) -> tuple[Picture, ...]:
    return tuple(dict.fromkeys(one.picture for one in surfaces if one.picture))


def prepare(surfaces: Sequence[Surface]) -> None:
    """Do the slow part of showing these surfaces next. Any thread may call this."""
    picture_array(pictures_of(surfaces))


def _with_cover(level: Image.Image, cover: float) -> NDArray[np.uint8]:
    """Keep a mipmap's opaque share, since averaging makes thin bars and leaves vanish."""
    texels = np.asarray(level).astype(np.float32)
    threshold = np.quantile(texels[..., 3], 1.0 - cover)
    if 0.0 < threshold < HALF_OPAQUE:
        gain = np.minimum(HALF_OPAQUE / threshold, 255.0 / np.maximum(texels[..., 3:], 1.0))
        texels *= gain
    return np.rint(texels).clip(0, 255).astype(np.uint8)


def _mipmaps(picture: Picture, side: int) -> Iterator[bytes]:
    """Yield mipmaps as Panda3D keeps them: from the bottom row up, and blue first."""
    is_tiny = max(picture.image.size) < _SMALLEST_SIDE
    resampling = Image.Resampling.NEAREST if is_tiny else Image.Resampling.BILINEAR
    level = picture.image.convert("RGBa").resize((side, side), resampling)
    cover = sum(level.getchannel(3).histogram()[HALF_OPAQUE:]) / side**2
    while True:
        if picture.has_holes and level.width < side:
            yield _with_cover(level, cover)[::-1, :, [2, 1, 0, 3]].tobytes()
        else:
            yield level.tobytes("raw", "BGRa", 0, -1)
        if level.width == 1:
            return
        level = level.reduce(2)


def _texture_of(pictures: tuple[Picture, ...]) -> Texture:
    texture = Texture("pictures")
    if not pictures:
        texture.setup_2d_texture_array(1, 1, 1, Texture.T_unsigned_byte, Texture.F_rgba8)
        return texture
    longest = max(_SMALLEST_SIDE, *(max(one.image.size) for one in pictures))
    side = min(1 << (longest - 1).bit_length(), largest_picture_side(len(pictures)))
    texture.setup_2d_texture_array(
        side, side, len(pictures), Texture.T_unsigned_byte, Texture.F_rgba8
    )
    levels = zip(*(_mipmaps(one, side) for one in pictures), strict=True)
    texture.set_ram_image(b"".join(next(levels)))
    for number, layers in enumerate(levels, start=1):
        memoryview(texture.make_ram_mipmap_image(number))[:] = b"".join(layers)
    texture.minfilter = SamplerState.FT_linear_mipmap_linear
    return texture


picture_array = functools.lru_cache(maxsize=1)(_texture_of)  # the city's pictures
head_pictures = functools.lru_cache(maxsize=MAX_HEADS)(_texture_of)
