"""Check that the README's two commands need no compiler, on every supported Python and system.

pip takes a package's newest release even if that has no wheel. So uv first chooses releases
with no regard to wheels, and each is then required to have one.
"""

import configparser
import functools
import itertools
import subprocess
import sys
import tomllib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import unquote

from packaging import tags
from packaging.markers import Marker
from packaging.utils import parse_wheel_filename


class System(NamedTuple):
    platform: str
    machine: str
    wheel_platforms: Sequence[str]


def _linux(machine: str) -> System:
    names = ["manylinux1", "manylinux2010", "manylinux2014"]
    names += [f"manylinux_2_{minor}" for minor in range(5, _OLDEST_GLIBC + 1)]
    return System("linux", machine, [f"{name}_{machine}" for name in names])


def _mac(machine: str) -> System:
    return System("darwin", machine, list(tags.mac_platforms(_OLDEST_MACOS, machine)))


ROOT = Path(__file__).resolve().parents[1]
_OLDEST_GLIBC, _OLDEST_MACOS = 34, (14, 0)
PYTHONS = ("3.11", "3.12", "3.13", "3.14")
SYSTEMS = {
    "Windows": System("win32", "AMD64", ["win_amd64"]),
    "macOS on Apple silicon": _mac("arm64"),
    "macOS on Intel": _mac("x86_64"),
    "Linux on x86-64": _linux("x86_64"),
    "Linux on Arm": _linux("aarch64"),
}
UNSUPPORTED = {("macOS on Intel", "3.14")}  # Numba has no release for both
PURE_PYTHON = ("srt",)  # these have only sources, with nothing to compile
_SYSTEM_NAMES = {"win32": "Windows", "darwin": "Darwin", "linux": "Linux"}

Release = dict[str, Any]  # a package of a pylock.toml


def requirements(*extras: str) -> list[str]:
    config = configparser.ConfigParser()
    config.read(ROOT / "setup.cfg", "utf-8")
    lists = [config["options"]["install_requires"]]
    lists += [config["options.extras_require"][extra] for extra in extras]
    return [line for text in lists for line in text.splitlines() if line]


def _environment(system: System, python: str) -> dict[str, str]:
    return {
        "sys_platform": system.platform,
        "platform_system": _SYSTEM_NAMES[system.platform],
        "platform_machine": system.machine,
        "platform_release": "23.0",  # of macOS 14; no other system is asked
        "os_name": "nt" if system.platform == "win32" else "posix",
        "python_version": python,
        "python_full_version": f"{python}.4",
    }


@functools.cache
def _newest_releases(wanted: str) -> list[Release]:
    """Where a release needs a later Python, it is listed too, with a marker that says so."""
    flags = "--universal", "--python-version", PYTHONS[0], "--format", "pylock.toml", "--quiet"
    command = [sys.executable, "-m", "uv", "pip", "compile", "-", *flags]
    run = functools.partial(subprocess.run, input=wanted, capture_output=True, text=True)
    # The first answer brings uv's copy of the index up to date, and asking again is slow.
    is_first = not _newest_releases.cache_info().currsize
    if is_first or (done := run([*command, "--offline"])).returncode:
        done = run(command)
    if done.returncode:
        raise RuntimeError(done.stderr)
    releases: list[Release] = tomllib.loads(done.stdout)["packages"]
    return releases


def without_wheels(wanted: Sequence[str], system: System, python: str) -> Iterator[str]:
    """Name the releases that pip would have to compile."""
    version, environment = tuple(map(int, python.split("."))), _environment(system, python)
    abi, platforms = "cp{}{}".format(*version), system.wheel_platforms
    usable = {*tags.cpython_tags(version, [abi], platforms)}
    usable.update(tags.compatible_tags(version, abi, platforms))

    def applies(marker: str) -> bool:
        return not marker or Marker(marker).evaluate(environment)

    lines = [name for name, _, marker in (one.partition(";") for one in wanted) if applies(marker)]
    for one in _newest_releases("\n".join(lines)):
        names = (unquote(wheel["url"]).rpartition("/")[2] for wheel in one.get("wheels", ()))
        has_wheel = any(usable & parse_wheel_filename(name)[3] for name in names)
        if applies(one.get("marker", "")) and not has_wheel and one["name"] not in PURE_PYTHON:
            yield f"{one['name']} {one['version']}"


def main() -> int:
    status = 0
    for name, python in itertools.product(SYSTEMS, PYTHONS):
        if (name, python) not in UNSUPPORTED:
            installs = requirements("dev"), requirements()
            found = {
                one for lines in installs for one in without_wheels(lines, SYSTEMS[name], python)
            }
            verdict = f"no wheel of {', '.join(sorted(found))}" if found else "ok"
            print(f"{name}, Python {python}: {verdict}")
            status |= bool(found)
    return status


if __name__ == "__main__":
    sys.exit(main())
