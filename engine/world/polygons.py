"""Questions about polygons of any size, in NumPy and with the same answer on every machine."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray


def holds(ring: Sequence[complex], points: NDArray[np.complex128]) -> NDArray[np.bool_]:
    """Return which points are inside a ring."""
    starts = np.asarray(ring)[None, :] - points[:, None]
    ends = np.roll(starts, -1, axis=1)
    is_across = (starts.imag > 0.0) != (ends.imag > 0.0)
    is_east = (starts.real * ends.imag > starts.imag * ends.real) == (ends.imag > 0.0)
    return np.asarray((is_across & is_east).sum(axis=1) % 2 == 1)
