"""The figures of a street network. docs/measuring.md defines each."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.workshop.survey.network import Network, Points

Floats = NDArray[np.float64]

_BEARING_BINS = 36
_SQUARE_WITHIN_DEG = 5.0
_MOST_ARMS = 32  # Only a faulty map has more at one junction, so no more are compared.
_M2_PER_KM2 = 1e6


class Statistics(NamedTuple):
    junctions: int
    segments: int
    hull_km2: float
    street_km: float
    segments_km2: float
    junctions_km2: float
    straight_mean_m: float
    straight_sd_m: float
    circuity: float
    circuity_per_segment: float
    dead_end: float
    two_way: float
    three_way: float
    four_way: float
    five_plus: float
    entropy: float
    angle_mean_deg: float
    angle_sd_deg: float
    turn_mean_deg: float
    turn_sd_deg: float
    square_corners: float
    bearing_deg: float


class NoAreaError(ValueError):
    """A network has too few junctions to have a density."""


def hull(points: Points) -> Points:
    """Return the corners of the convex hull, anticlockwise, by Andrew's monotone chain."""
    ordered = np.unique(points).tolist()
    corners: list[complex] = []
    for side in (ordered, ordered[::-1]):
        chain: list[complex] = []
        for point in side:
            while (
                len(chain) > 1
                and ((chain[-1] - chain[-2]).conjugate() * (point - chain[-2])).imag <= 0
            ):
                chain.pop()
            chain.append(point)
        corners += chain[:-1]
    return np.array(corners, complex)


def _area_km2(ring: Points) -> float:
    ring = ring - ring[:1]
    return float((ring.conjugate() * np.roll(ring, -1)).imag.sum()) / 2 / _M2_PER_KM2


def chords(network: Network) -> Points:
    """Return the vector from each segment's first end to its second, which is 0 for a loop."""
    return np.diff(network.points[network.segments.ends])[:, 0]


def straight_lengths_m(network: Network) -> Floats:
    lengths_m = np.abs(chords(network))
    return lengths_m[lengths_m > 0]


def _entropy(directions: Points) -> float:
    """The bins are centred on north, so that a grid that faces it does not straddle two."""
    bins = np.round(np.angle(directions) / (2 * np.pi) * _BEARING_BINS).astype(int)
    both_ways = np.concatenate([bins, bins + _BEARING_BINS // 2]) % _BEARING_BINS
    shares = np.unique(both_ways, return_counts=True)[1] / len(both_ways)
    return float(-(shares * np.log(shares)).sum())


def _bearing_deg(directions: Points) -> float:
    """Return the best grid's bearing. Four times an angle is the same for all its four ways."""
    lengths_m = np.abs(directions)
    return float(-np.angle(((directions / lengths_m) ** 4 * lengths_m).sum(), deg=True) / 4 % 90)


class _Arms(NamedTuple):
    bearings_deg: Floats
    first: NDArray[np.int64]  # the first arm at the same junction
    degrees: NDArray[np.int64]

    @classmethod
    def of(cls, network: Network) -> "_Arms":
        vectors = chords(network)
        nodes = network.segments.ends[vectors != 0].T.ravel()
        vectors = vectors[vectors != 0]
        bearings_deg = np.angle(np.concatenate([vectors, -vectors]), deg=True)
        order = np.lexsort([bearings_deg, nodes])
        _, first, count = np.unique(nodes[order], return_index=True, return_counts=True)
        return cls(bearings_deg[order], first.repeat(count), count.repeat(count))

    def sweep_deg(self, steps: int) -> Floats:
        """Return the anticlockwise angle to the arm `steps` on, from each arm that has one."""
        arms = (self.degrees > steps).nonzero()[0]
        places = (arms - self.first[arms] + steps) % self.degrees[arms]
        others = self.first[arms] + places
        return np.asarray((self.bearings_deg[others] - self.bearings_deg[arms]) % 360)


def _angles(arms: _Arms) -> tuple[Floats, Floats]:
    """Return the angles between segments that meet, and the least turn by which each goes on."""
    between = [np.zeros(0)]
    straightest = np.zeros(len(arms.degrees))
    for steps in range(1, min(arms.degrees.max(), _MOST_ARMS)):
        between.append(180 - np.abs(180 - arms.sweep_deg(steps)))
        has_more = arms.degrees > steps
        straightest[has_more] = np.maximum(straightest[has_more], between[-1])
    return np.concatenate(between), 180 - straightest[arms.degrees > 1]


def _mean(values: NDArray[np.floating] | NDArray[np.bool_]) -> float:
    return float(values.mean()) if len(values) else 0.0


def _sd(values: Floats) -> float:
    return float(values.std()) if len(values) else 0.0


def measure(network: Network) -> Statistics:
    """Raise `NoAreaError` if the network has too few junctions."""
    segments, junctions = network.segments, network.junctions
    hull_km2 = _area_km2(hull(network.points[junctions]))
    vectors, straight_m = chords(network), straight_lengths_m(network)
    if hull_km2 * _M2_PER_KM2 < 1 or len(straight_m) == 0:
        raise NoAreaError
    degrees = np.bincount(np.minimum(network.degrees[junctions], 5), minlength=6) / len(junctions)
    _, dead_end, two_way, three_way, four_way, five_plus = degrees.tolist()
    arms = _Arms.of(network)
    between_deg, turns_deg = _angles(arms)
    corners_deg = arms.sweep_deg(1)
    return Statistics(
        len(junctions),
        len(vectors),
        hull_km2,
        float(segments.lengths_m.sum()) / 1000,
        len(vectors) / hull_km2,
        len(junctions) / hull_km2,
        _mean(straight_m),
        _sd(straight_m),
        float(segments.lengths_m.sum() / straight_m.sum()),
        _mean(segments.lengths_m[vectors != 0] / straight_m),
        dead_end,
        two_way,
        three_way,
        four_way,
        five_plus,
        entropy=_entropy(vectors[vectors != 0]),
        angle_mean_deg=_mean(between_deg),
        angle_sd_deg=_sd(between_deg),
        turn_mean_deg=_mean(turns_deg),
        turn_sd_deg=_sd(turns_deg),
        square_corners=_mean(np.abs((corners_deg + 45) % 90 - 45) <= _SQUARE_WITHIN_DEG),
        bearing_deg=_bearing_deg(vectors[vectors != 0]),
    )


def ks_distance(first: Floats, second: Floats) -> float:
    """Return the Kolmogorov-Smirnov distance: the widest gap between two cumulative shares."""
    values = np.concatenate([first, second])
    below = [np.sort(one).searchsorted(values, "right") / len(one) for one in (first, second)]
    return float(np.abs(below[0] - below[1]).max())
