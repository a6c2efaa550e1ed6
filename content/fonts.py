"""Finding a font that has a letter ."""

import functools
from collections.abc import Iterator
from importlib import util
from pathlib import Path

from PIL import ImageFont

# These are for scripts that the game's font lacks. Pillow looks in the system's font folders.
_SYSTEM_FONTS = (
    "NotoSansCJK-Regular.ttc",
    "msyh.ttc",
    "Arial Unicode.ttf",
    "DroidSansFallbackFull.ttf",
    "DejaVuSans.ttf",
    "seguisym.ttf",
)
_NO_SUCH_LETTER = "\U0010fffd"


@functools.cache
def own_font() -> Path:
    """Return the path of Source Sans Pro, which has Latin, Greek and Cyrillic."""
    package = util.find_spec("font_source_sans_pro")
    if package is None or package.origin is None:
        raise RuntimeError("the package font-source-sans-pro is missing; install the game again")
    return Path(package.origin).with_name("files") / "SourceSansPro-Semibold.ttf"


@functools.cache
def _sample(name: str) -> ImageFont.FreeTypeFont | None:
    try:
        return ImageFont.truetype(name, 12, layout_engine=ImageFont.Layout.BASIC)
    except OSError:
        return None


def _fonts() -> Iterator[ImageFont.FreeTypeFont]:
    return filter(None, map(_sample, (str(own_font()), *_SYSTEM_FONTS)))


@functools.lru_cache(maxsize=4096)
def font_for_letter(letter: str) -> Path | None:
    """Find a font that has a letter. A font draws the same box for every letter that it lacks."""
    if letter.isascii():
        return own_font()
    for font in _fonts():
        if bytes(font.getmask(letter)) != bytes(font.getmask(_NO_SUCH_LETTER)):
            return Path(str(font.path))
    return None
