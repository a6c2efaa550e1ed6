"""Giving a place's furniture the colour of its sign."""

import itertools
from collections.abc import Iterable

from engine.core.hashing import mix
from engine.core.jit import kernel


@kernel
def colour_picked(key: int, tenant: int, colour_count: int) -> int:
    """Pick as `place.colour` does, with its guard: compiled, `mix` is changed by a known sign."""
    if tenant < 0:
        return -1
    return mix(key, tenant) % colour_count


def keys_in_livery(keys: Iterable[int], lot_key: int, tenant: int, colour_count: int) -> list[int]:
    """Rules pick `place.colour` by their lot's key, and each piece is a lot of its own.

    So derive from each piece's key another that picks what the building's does for this tenant.
    """
    wanted = colour_picked(lot_key, tenant, colour_count)
    tries = (map(mix, itertools.repeat(key), itertools.count()) for key in keys)
    return [
        next(one for one in own if colour_picked(one, 0, colour_count) == wanted) for own in tries
    ]
