"""Decoding an image file, whatever its depth and its colours, into a `Picture`."""

import contextlib
import functools
import hashlib
import io
import warnings
import weakref
from collections.abc import Iterator

import numpy as np
from PIL import Image, ImageOps, UnidentifiedImageError

from engine.core.materials import HALF_OPAQUE, Picture, largest_picture_side
from engine.core.mesh import MAX_PICTURES

USUAL_CUTOFF = 0.5  # the opacity below which an image has a hole; with 0 it has none
MAX_PIXELS = 25_000_000
MAX_PIXELS_IN_ALL = 150_000_000  # a small file may take long to decode
_FORMATS = ("PNG", "JPEG", "TIFF", "WEBP", "BMP", "TGA")  # by content, whatever the name says
_WITH_A_SPARE_BYTE = ("BMP", "TGA")  # which many programs fill with zeros, meaning no opacity
_TOO_LARGE = f"has more than the limit of {MAX_PIXELS:,} pixels"

# While a city shows an image, reloading its pack need not decode that again.
_in_use: weakref.WeakValueDictionary[tuple[bytes, int, float], Picture] = (
    weakref.WeakValueDictionary()
)


def _in_bytes(image: Image.Image) -> Image.Image:
    """Pillow would clip deep greys to white."""
    if image.mode.startswith("I;16"):
        return Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
    if image.mode in ("I", "F"):
        white = 1.0 if image.mode == "F" else 65535.0
        greys = np.nan_to_num(np.asarray(image, np.float32) * (255.0 / white), copy=False)
        return Image.fromarray(greys.clip(0, 255).round().astype(np.uint8))
    return image


def _decode(file: Image.Image, largest_side: int, cutoff: float) -> Picture:
    file_size = file.size
    file.draft(None, (largest_side, largest_side))
    ImageOps.exif_transpose(file, in_place=True)
    if (file.width > file.height) != (file_size[0] > file_size[1]):
        file_size = file_size[::-1]
    image = _in_bytes(file)
    mode = "RGBA" if image.has_transparency_data and cutoff > 0.0 else "RGB"
    image = image if image.mode == mode else image.convert(mode)
    if mode == "RGBA" and file.format in _WITH_A_SPARE_BYTE and not image.getbbox():
        image = image.convert("RGB")
    size = min(image.width, largest_side), min(image.height, largest_side)
    image = image.resize(size, Image.Resampling.BICUBIC, reducing_gap=2.0).convert("RGBA")
    if mode == "RGBA" and cutoff != USUAL_CUTOFF:
        edge = min(max(255 * cutoff, 0.5), 254.5)
        levels = np.interp(range(256), (0, edge, 255), (0, HALF_OPAQUE, 255)).astype(int)
        image.putalpha(image.getchannel("A").point(levels.tolist()))
    has_holes = bool(np.asarray(image.getchannel("A")).min() < HALF_OPAQUE)
    if not has_holes:
        image.putalpha(255)
    return Picture(image, has_holes, file_size)


@contextlib.contextmanager
def _opened(name: str, data: bytes) -> Iterator[Image.Image]:
    try:
        with warnings.catch_warnings(action="ignore"):
            file = Image.open(io.BytesIO(data), formats=_FORMATS)
            if file.width * file.height > MAX_PIXELS:
                raise Image.DecompressionBombError
            yield file
    except UnidentifiedImageError:
        raise ValueError(f"{name}: not an image in {', '.join(_FORMATS)}") from None
    except Image.DecompressionBombError:
        raise ValueError(f"{name}: {_TOO_LARGE}") from None
    except Exception as error:  # Pillow's decoders raise every kind, for a damaged file
        raise ValueError(f"{name}: the image is damaged: {error}") from error


@functools.lru_cache(maxsize=MAX_PICTURES)
def small_picture(name: str, data: bytes, side: int) -> Picture:
    """Decode an image without its holes, or raise ValueError."""
    with _opened(name, data) as file:
        return _decode(file, side, 0.0)


class PictureReader:
    """A reader of one city's images, which share their limits."""

    def __init__(self) -> None:
        self._count = self._pixels = 0

    def read(self, name: str, data: bytes, *, cutoff: float = USUAL_CUTOFF) -> Picture:
        """Decode an image, or raise ValueError."""
        if self._count == MAX_PICTURES:
            raise ValueError(f"{name}: a city may use at most {MAX_PICTURES} images")
        side = largest_picture_side(self._count + 1)
        key = hashlib.sha256(data).digest(), side, cutoff
        with _opened(name, data) as file:
            pixels = self._pixels + file.width * file.height
        if pixels > MAX_PIXELS_IN_ALL:
            raise ValueError(
                f"{name}: a city's images may have {MAX_PIXELS_IN_ALL:,} pixels in all"
            )
        self._pixels = pixels
        if (picture := _in_use.get(key)) is None:
            with _opened(name, data) as file:
                picture = _in_use[key] = _decode(file, side, cutoff)
        self._count += 1
        return picture
