"""Which world a player asks for."""

from collections.abc import Sequence
from typing import NamedTuple

from content.bundles import Bundle


class WorldRequest(NamedTuple):
    name: str | None = None  # with none, the world is named for its seed and packs
    seed: str | None = None
    packs: Sequence[str] = ()
    at: complex | None = None  # in centimetres: where newcomers to a new world start
    update_packs: bool = False
    must_be_new: bool = False


class Mods(NamedTuple):
    """The packs that a player named, which they may be editing."""

    packs: Sequence[str]
    bundles: Sequence[Bundle] = ()  # as the city was made of them, from the default pack on
    why_kept: str = ""  # if the city is not to follow the edits
