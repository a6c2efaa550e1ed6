"""Handing a modder's edits to the director of a world that is running."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from content.bundles import Bundle
from content.finding import SHIPPED
from content.unpacking import unpacked
from game.modes.directing import Directing
from netcode.transport.hosting import Hosting

if TYPE_CHECKING:
    from engine.city import City


def hand_over(
    directing: Directing, hosting: Hosting, bundles: Sequence[Bundle], city: "City | None"
) -> None:
    """With no city, only scripts have changed. The director reads copies, which no save alters."""
    sources = [Path(one.source) for one in bundles]
    folders = [
        source if source.is_relative_to(SHIPPED) else unpacked(bundle)
        for source, bundle in zip(sources, bundles, strict=True)
    ]
    directing.use(folders, sources, city)
    hosting.post(lambda host: host.games.wake())
