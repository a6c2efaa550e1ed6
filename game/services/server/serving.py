"""Running a server until it is told to stop, or fails."""

import contextlib
import functools
import gc
import logging
import queue
from collections.abc import Callable, Iterator

from engine.core.signals import signals_calling
from game.core.errors import InputError
from game.modes.directing import Directing, Setup
from game.modes.edits import hand_over
from game.network.lan import LanOptions, open_to_lan
from game.network.sharing.publishing import publishing
from game.services.server.console import Console
from game.services.server.modes import names_in, rotate
from game.services.server.probing import probe_in_child
from game.services.server.terminal import keep_running_in_background, read_console
from game.storage.worlds.opening import OpenWorld, WorldRequest, open_world
from game.storage.worlds.packs import label
from game.storage.worlds.request import Mods
from netcode.transport.hosting import Hosting

_WAKE_S = 0.25  # on Windows, a signal does not end a wait
_log = logging.getLogger(__name__)


def _log_world(opened: OpenWorld, request: WorldRequest) -> None:
    world, place = opened.world, opened.path or "memory only"
    _log.info("'%s' has the seed %r, and is kept in %s", world.name, world.seed, place)
    for pack, folder in zip(world.packs, opened.folders, strict=True):
        _log.info("players get the pack %s, of which %s is a copy", label(pack), folder)
    if request.at not in (None, complex(world.start_x_cm, world.start_y_cm)):
        _log.warning("--at is not used: a world's start is set when it is made")


@contextlib.contextmanager
def _watching_edits(mods: Mods, seed: str) -> Iterator[Callable[[], None]]:
    """It yields something to call now and then, which logs what became of each edit."""
    if not mods.packs:
        yield lambda: None
        return
    from game.features.reloading.watcher import EditWatcher  # here, since few servers have mods

    def note() -> None:
        while not edits.ready.empty():
            if (edit := edits.ready.get()).city:
                _log.info("the edit is on its way to the players")
            elif edit.has_new_scripts:
                _log.info("the scripts are reloaded")
            elif mods.why_kept:
                _log.warning("the mod has changed, but %s", mods.why_kept)

    with contextlib.closing(EditWatcher(mods, seed, lambda _: None)) as edits:
        yield note


@contextlib.contextmanager
def _rotating(hosting: Hosting, modes: str) -> Iterator[None]:
    """Enter this before anybody is let in, since a wrong name stops the server."""
    try:
        rotate(hosting, names := names_in(modes))
    except InputError as error:
        raise InputError(f"--modes: {error}") from None
    if names:
        _log.info("it plays in turn: %s", ", ".join(names))
    yield


def serve(request: WorldRequest, lan: LanOptions, most_players: int, modes: str = "") -> None:
    """Returns once the world is saved. Raises whatever kept it from that."""
    stops: queue.SimpleQueue[None] = queue.SimpleQueue()  # unlike an event, safe in a handler
    stop = functools.partial(stops.put, None)
    keep_running_in_background()
    with contextlib.closing(open_world(request)) as opened:
        _log_world(opened, request)
        if not opened.has_city:
            _log.info("checking its city, which takes longer on the first launch")
            opened.check_city(probe_in_child(opened.world.seed, opened.folders))
        own = Mods(request.packs, opened.bundles, request.why_kept)
        setup = Setup(opened.world.seed, opened.folders, opened.sources)
        with (
            signals_calling(lambda _: stop()),
            contextlib.closing(Directing(setup)) as directing,
            contextlib.closing(Hosting(opened.store, most_players, directing.direct)) as hosting,
            publishing(hosting, opened, lan, own) as mods,
            _rotating(hosting, modes),
            open_to_lan(hosting, opened.world, lan),
            _watching_edits(
                mods._replace(direct=functools.partial(hand_over, directing, hosting)),
                opened.world.seed,
            ) as note_edits,
        ):
            gc.freeze()  # or a full collection through all that is loaded would hold up a tick
            read_console(Console(hosting, stop).answer)
            while not hosting.ended.done():
                note_edits()
                with contextlib.suppress(queue.Empty):
                    stops.get(timeout=_WAKE_S)
                    break
    _log.info("saved, and stopped" if opened.path else "stopped")
