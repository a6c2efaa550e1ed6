"""Ball B-Spline curves: a B-spline through balls, which gives a centre and a radius anywhere."""

import functools

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
_DEGREE = 3


def _basis(knots: Floats, degree: int, places: Floats) -> Floats:
    """Use the recurrence of Cox and de Boor, with a row for each place and a column per control."""
    at = np.minimum(places, 1.0 - 1e-12)[:, None]
    values = ((knots[:-1] <= at) & (at < knots[1:])).astype(float)
    for order in range(1, degree + 1):
        spans = knots[order:] - knots[:-order]
        rising = (at - knots[:-order]) / np.where(spans > 0, spans, 1.0)
        values = rising[:, :-1] * values[:, :-1] + (1.0 - rising[:, 1:]) * values[:, 1:]
    return values


@functools.cache
def sampler(balls: int, steps: int) -> Floats:
    """Return the matrix from data balls to balls along the curve, `steps` from each to the next.

    Interpolation is linear in the data, so the same matrix carries their movements.
    """
    degree, places = min(_DEGREE, balls - 1), np.linspace(0.0, 1.0, balls)
    inner = [places[first : first + degree].mean() for first in range(1, balls - degree)]
    knots = np.array([*[0.0] * (degree + 1), *inner, *[1.0] * (degree + 1)])
    to_controls = np.linalg.inv(_basis(knots, degree, places))
    return _basis(knots, degree, np.linspace(0.0, 1.0, (balls - 1) * steps + 1)) @ to_controls
