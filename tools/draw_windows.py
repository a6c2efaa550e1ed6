"""Draw the pictures in shop windows and market stalls, into the shipped packs."""

import argparse
import math
import sys
from collections.abc import Sequence
from pathlib import Path

from PIL import Image, ImageDraw

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tools.window_art.canvas import SIZE_PX
from tools.window_art.catalogue import Picture, pictures

_COLUMNS = 6
_FAR_PX = 70  # a pane, seen from across a street


def contact_sheet(drawn: Sequence[Picture]) -> Image.Image:
    width, height = SIZE_PX + 8, SIZE_PX + _FAR_PX + 12
    rows = math.ceil(len(drawn) / _COLUMNS)
    sheet = Image.new("RGB", (_COLUMNS * width, rows * height), "#26242a")
    for index, picture in enumerate(drawn):
        x, y = index % _COLUMNS * width + 4, index // _COLUMNS * height + 4
        near = picture.image.convert("RGB")
        far = near.resize((_FAR_PX, _FAR_PX), Image.Resampling.BOX)
        sheet.paste(near, (x, y))
        y += SIZE_PX + 4
        sheet.paste(far, (x, y))
        sheet.paste(far.transpose(Image.Transpose.FLIP_LEFT_RIGHT), (x + _FAR_PX + 2, y))
        ImageDraw.Draw(sheet).text((x + 2 * _FAR_PX + 8, y), picture.kind, "white")
    return sheet


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sheet", type=Path, metavar="OUT.png", help="also write a contact sheet")
    options = parser.parse_args()
    drawn = list(pictures())
    try:
        for picture in drawn:
            for path in picture.paths:
                path.parent.mkdir(parents=True, exist_ok=True)
                picture.image.save(path, optimize=True)
        if options.sheet:
            contact_sheet(drawn).save(options.sheet, "PNG")
    except OSError as error:
        print(f"draw_windows.py: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
