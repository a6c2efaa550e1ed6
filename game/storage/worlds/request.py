"""Which world a player asks for."""

import argparse
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from content.bundles import Bundle
from engine.core.translatable import message

if TYPE_CHECKING:
    from engine.city import City


class WorldRequest(NamedTuple):
    name: str | None = None  # with none, the world is named for its seed and packs
    seed: str | None = None
    packs: Sequence[str] = ()
    at: complex | None = None  # in centimetres: where newcomers to a new world start
    update_packs: bool = False
    must_be_new: bool = False

    @property
    def why_kept(self) -> str:
        """The reason is empty if the city follows edits to the packs."""
        if self.name is None or self.update_packs:
            return ""
        return message("a named world keeps its packs. To see edits, add --update-packs")


def request_of(options: argparse.Namespace) -> WorldRequest:
    return WorldRequest(
        options.world, options.seed, tuple(options.pack), options.at, options.update_packs
    )


class Mods(NamedTuple):
    """These are the packs that a player named, and may be editing."""

    packs: Sequence[str]
    bundles: Sequence[Bundle] = ()  # as the city was made of them, from the default pack on
    why_kept: str = ""  # if the city is not to follow the edits
    publish: "Callable[[Sequence[Bundle]], City] | None" = None  # to other players
    direct: "Callable[[Sequence[Bundle], City | None], None] | None" = None  # to the host's scripts
