"""What the readers share: which ways are streets, and what a reader returns."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.workshop.survey.network import Network

# These values of OpenStreetMap's `highway` are public streets for cars.
STREET_KINDS = frozenset(
    {"living_street", "residential", "road", "unclassified"}
    | {
        kind + link
        for kind in ("motorway", "trunk", "primary", "secondary", "tertiary")
        for link in ("", "_link")
    }
)


class MapData(NamedTuple):
    network: Network  # in the map's own coordinates
    crs: str | None


def is_street(highway: str | None, area: str | None) -> bool:
    return (highway or "").strip().lower() in STREET_KINDS and (area or "").lower() != "yes"


def steps(sizes: Sequence[int]) -> NDArray[np.int64]:
    """Return the two indices of each piece, for lines of these sizes laid end to end in a list."""
    lines = np.repeat(np.arange(len(sizes)), sizes)
    first = (lines[:-1] == lines[1:]).nonzero()[0]
    return np.column_stack([first, first + 1])
