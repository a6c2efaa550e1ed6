"""Whether a world keeps its own copies of its packs, or moves to those that are here today."""

import logging
from collections.abc import Sequence

from content.bundles import Bundle
from game.core.errors import InputError
from game.storage.worlds.packs import id_of, label
from game.storage.worlds.request import WorldRequest

_log = logging.getLogger(__name__)


def listed(bundles: Sequence[Bundle]) -> str:
    return ", ".join(label(id_of(one)) for one in bundles) or "no extra pack"


def wanted_packs(
    name: str, own: Sequence[Bundle], todays: Sequence[Bundle], request: WorldRequest
) -> list[Bundle] | None:
    """Both lists start with a default pack. Returns None if the world stays as it is."""
    (own_default, *own_mods), (default, *mods) = own, todays
    if not request.packs:
        mods = own_mods
    is_changed = [one.digest for one in mods] != [one.digest for one in own_mods]
    # A modder who names no world wants to see their edits, as `shot` and `map` would show them.
    if request.update_packs or (is_changed and request.name is None):
        return [default, *mods]
    if [one.name for one in mods] != [one.name for one in own_mods]:
        raise InputError(
            f"the world '{name}' was made with {listed(own_mods)}, not {listed(mods)}; leave out "
            "--pack to play it as it was, or add --update-packs to move it to these"
        )
    pairs = zip((own_default, *own_mods), (default, *mods), strict=True)
    if changed := [new for old, new in pairs if old.digest != new.digest]:
        _log.info(
            "'%s' keeps the packs that it was made with; --update-packs moves it to %s",
            name,
            listed(changed),
        )
    return None
