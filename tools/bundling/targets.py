"""The systems that bundles are made for, and running the tools that make them."""

import shutil
import subprocess
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

PYTHON = "3.11"  # from 3.12, `platform` asks Windows in a way that stops Wine 8
MINGW = "x86_64-w64-mingw32"


class Target(NamedTuple):
    name: str
    conda_platform: str
    wheel_platform: str
    # The rest are paths in the runtime.
    python: str
    windowless_python: str
    library: str
    runner: tuple[str, ...] = ()  # what starts its programs here

    def command(self, program: Path) -> list[str]:
        """Return what starts one of a bundle's launchers here."""
        return [*self.runner, f"{program}.exe" if self.runner else str(program)]

    @property
    def packages(self) -> str:
        return f"{self.library}/site-packages"


WINDOWS = Target(
    "windows", "win-64", "x86_64-pc-windows-msvc", "python.exe", "pythonw.exe", "Lib", ("wine",)
)
_PROGRAM = f"bin/python{PYTHON}"
LINUX = Target(
    "linux", "linux-64", "x86_64-manylinux_2_28", _PROGRAM, _PROGRAM, f"lib/python{PYTHON}"
)
TARGETS = {one.name: one for one in (WINDOWS, LINUX)}


def run(*command: str | Path, environment: Mapping[str, str] | None = None) -> str:
    """Run a tool to its end, and return what it printed."""
    if not shutil.which(command[0]):
        raise RuntimeError(f"{command[0]} is not installed; CONTRIBUTING.md lists what is needed")
    done = subprocess.run(
        command,
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        check=False,
    )
    if done.returncode:
        raise RuntimeError(f"{command[0]} has failed:\n{(done.stderr or done.stdout)[-2000:]}")
    return done.stdout
