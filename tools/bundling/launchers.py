"""The two programs at the top of a bundle: one to double-click, and one for a terminal."""

import tempfile
from pathlib import Path

from game.core.icon import draw_icon
from tools.bundling.targets import MINGW, WINDOWS, Target, run

DOUBLE_CLICK, TERMINAL = "Everstreet", "everstreet-cli"
_SOURCE = Path(__file__).with_name("launcher.c")


def _icon_resource(scratch: Path) -> Path:
    draw_icon().save(scratch / "icon.ico")
    (scratch / "icon.rc").write_text('1 ICON "icon.ico"\n', "ascii")
    run(f"{MINGW}-windres", "-I", scratch, scratch / "icon.rc", resource := scratch / "icon.o")
    return resource


def make_launchers(target: Target, folder: Path) -> None:
    for name, module, python in (
        (DOUBLE_CLICK, "game.desktop", target.windowless_python),
        (TERMINAL, "game", target.python),
    ):
        flags = "-Os", "-s", "-Wall", "-Werror", f'-DMODULE="{module}"', f'-DPYTHON="{python}"'
        if target == WINDOWS:
            with tempfile.TemporaryDirectory() as scratch:
                kind = "-mwindows" if name == DOUBLE_CLICK else "-mconsole"
                parts = _SOURCE, _icon_resource(Path(scratch)), "-lshlwapi"
                run(f"{MINGW}-gcc", *flags, kind, "-o", folder / f"{name}.exe", *parts)
        else:  # static, so that it asks for no newer C library than the wheels do
            run("gcc", *flags, "-static", "-o", folder / name, _SOURCE)
    if target != WINDOWS:  # whose programs hold no icon
        draw_icon().save(folder / f"{DOUBLE_CLICK}.png")
