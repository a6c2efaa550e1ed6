"""The credit for a real town's map, which goes on all that shows the town."""

import json

from PIL import Image, ImageDraw, ImageFont

from engine.city import Design
from game.core.errors import one_line
from game.core.fonts import runs

_SMALLEST_SIZE, _LINES_HIGH = 10, 64
_BACKING, _INK = (255, 255, 255, 185), "#22201d"


def credit_of(design: Design) -> str:
    """Return one printable line, which is empty for a city with no real town."""
    return one_line(design.town.credit) if design.town else ""


def json_member(credit: str) -> bytes:
    """Return what starts a JSON object that is written in parts, after its brace."""
    return f'"credit":{json.dumps(credit)},'.encode() if credit else b""


def with_credit(picture: Image.Image, credit: str) -> Image.Image:
    """Return a picture with the credit in its bottom right corner, shrunk if it is too wide."""
    if not credit:
        return picture
    size = max(min(picture.size) // _LINES_HIGH, _SMALLEST_SIZE)
    fonts = [(ImageFont.truetype(path, size), run) for path, run in runs(credit)]
    width = round(sum(font.getlength(run) for font, run in fonts)) + size
    strip, x = Image.new("RGBA", (width, round(1.5 * size)), _BACKING), size / 2
    for font, run in fonts:
        ImageDraw.Draw(strip).text((x, 1.1 * size), run, _INK, font, "ls")
        x += font.getlength(run)
    strip.thumbnail(picture.size)
    marked = picture.copy()
    marked.paste(strip, (picture.width - strip.width, picture.height - strip.height), strip)
    return marked
