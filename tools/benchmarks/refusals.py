"""The time and memory in which `mod check` refuses a bad pack, beside a good one."""

import contextlib
import os
import subprocess
import time
import zipfile
from collections.abc import Iterable
from pathlib import Path

import psutil

from tools.benchmarks.dedicated import GAME, ROOT
from tools.benchmarks.report import Figures

_MANIFEST = b'format = 1\nname = "bad"\nversion = "1"\n'
_RULES = "rules/suburb.cga"
# For each: a file, its contents in pieces, and what the refusal must say.
_BAD_PACKS: dict[str, tuple[str, list[bytes], str]] = {
    "zip_bomb": ("a.png", [bytes(1 << 20)] * 1024, "unpacks past the limit"),
    "path_out": ("../a.toml", [b""], "leaves the pack"),
    "absurd_statistics": ("a.toml", [b"districts.suburb.block_width_m = 1e-9"], "a.toml:1:"),
    "endless_recursion": (_RULES, [b"Lot --> t(0, 1, 0) Lot"], "suburb.cga:1:"),
    "billion_splits": (_RULES, [b"Lot --> split(x) { '0.000000001: Bit. }*"], "suburb.cga:1:"),
}


def _write_zip(path: Path, name: str, pieces: Iterable[bytes]) -> Path:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("pack.toml", _MANIFEST)
        with archive.open(name, "w") as file:
            file.writelines(pieces)
    return path


def _childrens_cpu_s() -> float:
    return os.times().children_user + os.times().children_system


def _check(pack: Path, environment: dict[str, str], status: int, says: str) -> Figures:
    command, most_bytes = [*GAME, "mod", "check", str(pack)], 0
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    start_s, cpu_before_s = time.perf_counter(), _childrens_cpu_s()
    with psutil.Popen(command, cwd=ROOT, env=environment, text=True, **pipes) as process:
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                most_bytes = max(most_bytes, process.memory_info().rss)
            time.sleep(0.005)
        seconds, said = time.perf_counter() - start_s, process.stdout.read()
    if process.returncode != status or says not in said:
        raise RuntimeError(f"{pack.name} was not answered with '{says}':\n{said}")
    return {
        "seconds": round(seconds, 2),
        "cpu_s": round(_childrens_cpu_s() - cpu_before_s, 2),
        "rss_mb": round(most_bytes / (1 << 20)),
    }


def measure_refusals(good: Path, environment: dict[str, str]) -> Figures:
    """Time the whole command, from its start. The bad packs are written beside the `good` mod."""
    figures = {"good_mod": _check(good, environment, 0, "no mistakes")}
    for name, (file, pieces, says) in _BAD_PACKS.items():
        pack = _write_zip(good.with_name(f"{name}.zip"), file, pieces)
        figures[name] = _check(pack, environment, 2, says)
    return figures
