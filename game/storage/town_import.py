"""Turning a map file into an installed pack, in a child process so that it can be cancelled."""

import itertools
import json
import re
import subprocess
import tempfile
import threading
import time
import weakref
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from content.files import PackError
from content.finding import Pack, known_packs, pack_at, plain_name
from content.mistakes import Mistakes
from content.sharing import install
from engine.core.children import start_python
from game.core.errors import InputError
from game.core.language import _

_PERCENTAGE = re.compile(rb"(\d{1,3})%\|")  # as its progress bar shows it
_CROP_ADVICE = re.compile(r"; crop it, for example with (--around=[-.,\d]+ --radius \d+)")
_BEFORE_A_CAUSE = "everstreet: "
_LONGEST_NAME, _KEPT_BYTES, _POLL_S = 40, 1 << 14, 0.05


class InstalledTown(NamedTuple):
    pack: Pack
    streets: int
    buildings: int
    places: int
    made_up_buildings: int
    left_out: dict[str, int]


def _free_name(map_path: Path) -> str:
    """Every export is called map.osm, and a town may share its name with a pack that ships."""
    stem = plain_name(map_path.name.partition(".")[0][:_LONGEST_NAME])
    known = list(known_packs(Mistakes()))
    names = itertools.chain([stem], (f"{stem}-{number}" for number in itertools.count(2)))
    return next(name for name in names if not any(one.is_called(name) for one in known))


class TownImport:
    """It starts at once, on a thread of its own, and ends with a `town` or a `failure`."""

    def __init__(self, map_path: Path, crop: Sequence[str] = ()) -> None:
        self._crop = crop
        self.advised_crop: Sequence[str] = ()  # the flags for a part of a map that is too large
        self.path, self.share, self.started_s = map_path.absolute(), 0.0, time.monotonic()
        self.town: InstalledTown | None = None
        self.failure = ""
        self._is_cancelled = False
        self._process: subprocess.Popen[bytes] | None = None
        self.thread = threading.Thread(target=self._run, name="town", daemon=True)
        self.thread.start()

    def cancel(self) -> None:
        self._is_cancelled = True
        if self._process:
            self._process.terminate()  # on which it ends its own children

    def _run(self) -> None:
        try:
            with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
                folder = Path(scratch, _free_name(self.path))
                counts = json.loads(self._import(folder))
                if not self._is_cancelled:
                    pack = Pack.at(install(pack_at(folder))[0])
                    self.town = InstalledTown(pack, *map(counts.get, InstalledTown._fields[1:]))
        except (InputError, PackError, OSError, RuntimeError, ValueError) as error:
            cause = str(error).replace(str(self.path), self.path.name)
            if advice := _CROP_ADVICE.search(cause):
                self.advised_crop, cause = advice[1].split(), cause[: advice.start()]
            self.failure = cause

    def _import(self, folder: Path) -> bytes:
        command = "-Xutf8", "-m", "game", "town", str(self.path), str(folder), "--json"
        # Not a pipe, which under Wine stays open after the child has ended.
        log = folder.with_name("messages.log")
        with (
            log.open("wb") as written,
            log.open("rb") as read,
            start_python(
                *command, *self._crop, pipes=subprocess.PIPE, errors=written.fileno()
            ) as process,
        ):
            assert process.stdout
            self._process, said = process, b""
            weakref.finalize(self, process.terminate)  # for a game that is quit meanwhile
            if self._is_cancelled:
                process.terminate()
            has_ended = False
            while not has_ended:
                time.sleep(_POLL_S)
                has_ended, said = process.poll() is not None, (said + read.read())[-_KEPT_BYTES:]
                self.share = max([self.share, *(int(n) / 100 for n in _PERCENTAGE.findall(said))])
            printed: bytes = b"" if process.returncode else process.stdout.readline()
        if process.returncode:
            _before, has_cause, cause = said.decode(errors="replace").rpartition(_BEFORE_A_CAUSE)
            stopped = _("The import stopped, perhaps for want of memory. Try a smaller area.")
            is_explained = has_cause and process.returncode in (1, 2)
            raise InputError(cause.strip() if is_explained else stopped)
        return printed
