"""Telling a server which modes to rotate."""

from concurrent import futures
from typing import Any

from game.core.errors import InputError
from netcode.transport.hosting import Hosting


def names_in(text: str) -> tuple[str, ...]:
    """Split a list that has commas or spaces between its names."""
    return tuple(dict.fromkeys(text.lower().replace(",", " ").split()))


def _result(hosting: Hosting, future: futures.Future[Any]) -> Any:
    either: list[futures.Future[Any]] = [future, hosting.ended]
    futures.wait(either, return_when=futures.FIRST_COMPLETED)
    if not future.done():
        raise RuntimeError("The server has stopped.")
    return future.result()


def rotate(hosting: Hosting, names: tuple[str, ...]) -> None:
    """It waits for the scripts to be read. An unknown name raises `InputError`."""
    if names:
        modes = _result(hosting, _result(hosting, hosting.call(lambda host: host.games.modes())))
        known = [one.name for one in modes.modes]
        for name in (one for one in names if one not in known):
            if mistakes := [one for one in modes.mistakes if f"{name}.lua:" in one.lower()]:
                raise InputError(f"the mode '{name}' has a mistake: {mistakes[0]}")
            raise InputError(f"there is no mode '{name}'; the packs have {', '.join(known)}")
    hosting.post(lambda host: host.games.rotate(names))
