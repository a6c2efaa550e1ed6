"""Draw the pictures of docs/gallery.md with `everstreet shot`: python tools/gallery.py [NAME…]"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

FOLDER = Path(__file__).parents[1] / "docs" / "pictures"
COMMON = "--seed=7 --quality=high --size=1280x720"
SHOTS = {
    "street": "--at=103,95 --height=1.8 --heading=338 --pitch=15 --time=10:30",
    "shops": "--at=-673,-229 --height=1.8 --heading=353 --pitch=6 --time=11:00",
    "dusk": "--at=1190,1370 --height=110 --heading=260 --pitch=0 --time=18:38",
    "night": "--at=-60,130 --heading=75 --pitch=10 --time=23:00",
    "night-air": "--at=-1150,760 --height=210 --heading=118 --pitch=-11 --time=22:00",
    "air": "--at=-1480,1000 --height=130 --heading=50 --pitch=-9 --time=16:30",
    "old-town": "--pack=old-town --at=245,275 --height=35 --heading=222 --pitch=7 --time=8:30",
    "towers": "--pack=towers --at=-900,1250 --height=230 --heading=140 --pitch=-6 --time=16:30",
    "roman": "--pack=roman --at=135,225 --height=42 --heading=58 --pitch=-11 --time=16:30",
    "garden-suburb": "--pack=garden-suburb --at=420,1080 --height=26 --heading=190 --pitch=-4",
    "venice": "--pack=venice --at=210,-216 --height=7 --heading=102 --pitch=7 --time=16:00",
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(SHOTS))
    names = parser.parse_args().names or list(SHOTS)
    if unknown := set(names) - set(SHOTS):
        parser.error(f"no picture is called {min(unknown)}")
    with tempfile.TemporaryDirectory() as folder:
        for name in names:
            shot, flags = Path(folder) / f"{name}.png", f"{COMMON} {SHOTS[name]}".split()
            subprocess.run([sys.executable, "-m", "game", "shot", shot, *flags], check=True)
            with Image.open(shot) as picture:
                picture.save(FOLDER / f"{name}.jpg", quality=84, optimize=True)


if __name__ == "__main__":
    main()
