"""The clothes that a city's people, guides and players wear."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from engine.core.materials import Colour

Cut = Literal[
    "jacket", "rucksack", "shirt", "coat", "scarf", "skirt",
    "dress", "gown", "doublet", "tunic", "robe", "toga",
]  # fmt: skip
Head = Literal["short", "bob", "bun", "bald", "hat", "kerchief"]


class Garment(NamedTuple):
    cut: Cut
    share: float = 1.0  # against the others of the same wearers
    head: Head = "short"
    colours: tuple[Colour, ...] = ((0.4, 0.4, 0.5),)
    lower_colours: tuple[Colour, ...] = ()  # of trousers, hose or a skirt
    trim_colours: tuple[Colour, ...] = ()


class Wardrobe(NamedTuple):
    people: tuple[Garment, ...] = (Garment("jacket"), Garment("coat", head="bob"))
    guides: tuple[Garment, ...] = (Garment("scarf"),)
    players: tuple[Garment, ...] = (Garment("rucksack"),)


def thresholds(garments: Sequence[Garment]) -> list[float]:
    """Return the draws from 0 to 1 at which each garment gives way to the next."""
    totals = np.cumsum([one.share for one in garments])
    return list((totals / totals[-1])[:-1].tolist())


def garment_for(garments: Sequence[Garment], draw: float) -> Garment:
    return garments[sum(draw >= one for one in thresholds(garments))]
