"""Which world a player asks for."""

from collections.abc import Sequence
from typing import NamedTuple


class WorldRequest(NamedTuple):
    name: str | None = None  # with none, the world is named for its seed and packs
    seed: str | None = None
    packs: Sequence[str] = ()
    at: complex | None = None  # in centimetres: where newcomers to a new world start
    update_packs: bool = False
    must_be_new: bool = False
