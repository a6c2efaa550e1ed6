"""Running Windows programs on Linux."""

import contextlib
import subprocess
from collections.abc import Iterator
from pathlib import Path

from tools.bundling.targets import MINGW, run

# Microsoft's own C runtime is the bundle's, since NumPy needs more than Wine's has. Nothing asks to
# download Mono or Gecko, or puts entries in the desktop's menu.
_OVERRIDES = "ucrtbase=n,b;mscoree,mshtml,winemenubuilder.exe="


def windows_path(path: Path) -> str:
    return "Z:" + str(path.absolute()).replace("/", "\\")


@contextlib.contextmanager
def wine_prefix(folder: Path, outer: dict[str, str]) -> Iterator[dict[str, str]]:
    """Make a Windows in a new folder, and give its environment. What runs in it is then ended."""
    settings = {"WINEPREFIX": str(folder), "WINEDLLOVERRIDES": _OVERRIDES, "WINEDEBUG": "-all"}
    environment = outer | settings | {"LC_ALL": "C.UTF-8"}
    folder.mkdir()
    try:
        # These two leave services running, which would keep a pipe open.
        quiet = subprocess.DEVNULL
        for command in (["wineserver", "--persistent"], ["wine", "winecfg", "-v", "win10"]):
            subprocess.run(command, env=environment, stdout=quiet, stderr=quiet, check=True)
        source = Path(__file__).with_name("bcryptprimitives.c")
        library = folder / "drive_c" / "windows" / "system32" / f"{source.stem}.dll"
        if not library.exists():
            run(f"{MINGW}-gcc", "-shared", "-s", "-o", library, source)
        yield environment
    finally:
        subprocess.run(["wineserver", "--kill"], env=environment, check=False)
        subprocess.run(["wineserver", "--wait"], env=environment, check=False)
