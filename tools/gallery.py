"""Draw the pictures of docs/gallery.md with `everstreet shot`: python tools/gallery.py [NAME…]"""

import argparse
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

FOLDER = Path(__file__).parents[1] / "docs" / "pictures"
COMMON = "--seed=7 --quality=high --size=1280x720"
SHOTS = {
    "street": "--at=103,95 --height=1.8 --heading=338 --pitch=15 --time=10:30",
    "shops": "--at=-677,-226 --height=1.8 --heading=5 --pitch=6 --time=11:00",
    "dusk": "--at=1190,1370 --height=110 --heading=260 --pitch=0 --time=18:38",
    "night": "--at=-60,130 --heading=75 --pitch=10 --time=23:00",
    "night-air": "--at=-1150,760 --height=210 --heading=118 --pitch=-11 --time=22:00",
    "air": "--at=-1480,1000 --height=130 --heading=50 --pitch=-9 --time=16:30",
    "estuary": "--pack=estuary --at=-10,-60 --height=26 --heading=88 --pitch=-2 --time=16:30",
    "old-town": "--pack=old-town --at=245,275 --height=35 --heading=222 --pitch=7 --time=8:30",
    "towers": "--pack=towers --at=-900,1250 --height=230 --heading=140 --pitch=-6 --time=16:30",
    "roman": "--pack=roman --at=135,225 --height=42 --heading=58 --pitch=-11 --time=16:30",
    "garden-suburb": "--pack=garden-suburb --at=420,1080 --height=26 --heading=190 --pitch=-4",
    "venice": "--pack=venice --at=210,-216 --height=7 --heading=102 --pitch=7 --time=16:00",
}
ROOMS = "rooms"  # a sheet of them
_ACROSS, _ROOM_SIZE, _SPREAD_M = 4, (480, 270), 4000


def _shot(flags: str) -> Image.Image:
    with tempfile.TemporaryDirectory() as folder:
        path, command = Path(folder) / "shot.png", [sys.executable, "-m", "game", "shot"]
        subprocess.run([*command, path, *f"{COMMON} {flags}".split()], check=True)
        with Image.open(path) as picture:
            return picture.convert("RGB")


def _rooms() -> Image.Image:
    (width, height), dice = _ROOM_SIZE, random.Random(0)
    sheet = Image.new("RGB", (_ACROSS * width, _ACROSS * height))
    for k in range(_ACROSS * _ACROSS):
        east, north = (dice.randint(-_SPREAD_M, _SPREAD_M) for _ in range(2))
        shot = _shot(f"--at={east},{north} --inside={int(k % 4 == 3)} --quality=low")
        small = shot.resize(_ROOM_SIZE, Image.Resampling.LANCZOS)
        sheet.paste(small, (k % _ACROSS * width, k // _ACROSS * height))
    return sheet


def main() -> None:
    parser, known = argparse.ArgumentParser(description=__doc__), [*SHOTS, ROOMS]
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(known))
    names = parser.parse_args().names or known
    if unknown := set(names) - set(known):
        parser.error(f"no picture is called {min(unknown)}")
    for name in names:
        picture = _rooms() if name == ROOMS else _shot(SHOTS[name])
        picture.save(FOLDER / f"{name}.jpg", quality=84, optimize=True)


if __name__ == "__main__":
    main()
