"""The emotes that a player has: the game's, the packs' and their own."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future
from pathlib import Path
from typing import NamedTuple

from engine.body.animations import Animation
from engine.body.gestures import EMOTES, gesture
from game.core.language import _

MOST_EMOTES = 120


class Emote(NamedTuple):
    name: str
    animation: Animation | None = None  # none while it is being read, or if it cannot be
    data: bytes = b""  # none for a gesture that every game has
    fault: str = ""


class EmoteLibrary:
    """Files are read on the worker, and `emotes` is replaced as each is ready."""

    def __init__(
        self, packs: Sequence[Path], worker: Executor, notify: Callable[[str], None]
    ) -> None:
        self.emotes = [Emote(name) for name in EMOTES]
        self._packs, self._worker, self._notify = packs, worker, notify
        self._read: dict[tuple[Path, int, int], Emote] = {}
        self._looking: Future[None] | None = None
        self.is_closed = False

    @property
    def is_ready(self) -> bool:
        return self._looking is not None and self._looking.done()

    def refresh(self) -> None:
        """Look for emotes again, so that a file that was just put in the folder is found."""
        if self._looking is None or self._looking.done():
            self._looking = self._worker.submit(self._look)

    def _look(self) -> None:
        from content.files import PackError
        from content.motion.emotes import emote_files
        from engine.core.folders import data_folder

        known = {name: Emote(name, gesture(name)) for name in EMOTES}
        try:
            files = emote_files([*self._packs, data_folder()])
            stamps = {name: _stamp(path) for name, path in files.items()}
        except (PackError, OSError) as error:
            self._notify(_("The emotes cannot be listed: {error}", error=error))
            stamps = {}
        if len(stamps) > MOST_EMOTES:
            self._notify(
                _(
                    "Only {shown} of the {total} emotes are on the wheel.",
                    shown=MOST_EMOTES,
                    total=len(stamps),
                )
            )
            stamps = dict(list(stamps.items())[-MOST_EMOTES:])  # the player's own come last
        known |= {name: self._read.get(stamp, Emote(name)) for name, stamp in stamps.items()}
        self.emotes = list(known.values())
        for name, stamp in stamps.items():
            if stamp not in self._read and not self.is_closed:
                known[name] = self._read[stamp] = _emote_in(name, stamp[0])
                self.emotes = list(known.values())


def _stamp(path: Path) -> tuple[Path, int, int]:
    """Return what tells that a file has changed, or for an AMC file, its skeleton."""
    beside = path.parent.glob("*.[aA][sS][fF]") if path.suffix.lower() == ".amc" else ()
    stats = [one.stat() for one in (path, *beside)]
    return path, max(one.st_mtime_ns for one in stats), sum(one.st_size for one in stats)


def _emote_in(name: str, path: Path) -> Emote:
    from content.files import PackError
    from content.motion.emotes import read_emote
    from engine.body.emotes import animation_of

    try:
        data = read_emote(path)
    except PackError as error:
        return Emote(name, fault=str(error).replace(str(path.parent), path.parent.name))
    return Emote(name, animation_of(data), data)
