"""A street network as straight pieces, and the segments that they make between junctions."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.complex128]  # east + i north
Indices = NDArray[np.int64]


class Segments(NamedTuple):
    """Arc `2k` runs along piece `k`, and arc `2k + 1` runs back."""

    ends: Indices  # two nodes in each row
    lengths_m: NDArray[np.float64]  # along the street
    of_piece: Indices  # -1 in a ring that has no junction


@dataclass(frozen=True, eq=False)
class Network:
    points: Points  # each node's position, in metres
    pieces: Indices  # two nodes in each row
    # Pinned nodes count as junctions even where just two streets meet.
    is_pinned: NDArray[np.bool_]

    @classmethod
    def of_nodes(cls, points: Points, pieces: Indices, pinned: Indices | None = None) -> Self:
        """A piece that is listed twice, either way round, counts once."""
        low, high = np.sort(pieces, axis=1).T
        codes = np.unique((low * len(points) + high)[low != high])
        is_pinned = np.zeros(len(points), bool)
        if pinned is not None:
            is_pinned[pinned] = True
        return cls(points, np.column_stack(np.divmod(codes, max(len(points), 1))), is_pinned)

    @classmethod
    def of_ends(cls, ends: Points) -> Self:
        """Build a network from the two ends of each piece. Pieces join where ends are identical."""
        points, nodes = np.unique(ends.ravel(), return_inverse=True)
        return cls.of_nodes(points, nodes.reshape(-1, 2))

    @cached_property
    def degrees(self) -> Indices:
        return np.bincount(self.pieces.ravel(), minlength=len(self.points))

    @cached_property
    def segments(self) -> Segments:
        tails = self.pieces.ravel()
        arcs = np.arange(len(tails))
        heads = tails[arcs ^ 1]
        goes_on = ((self.degrees == 2) & ~self.is_pinned)[heads]
        # Of the two arcs out of a mere bend, take the one that does not lead back.
        arc_sums = np.bincount(tails, arcs, len(self.points)).astype(np.int64)
        last = np.where(goes_on, arc_sums[heads] - (arcs ^ 1), arcs)
        for _ in range(len(arcs).bit_length()):  # each round looks twice as far along the street
            last = last[last]
        forwards, backwards = last[0::2], last[1::2]
        is_open = ~goes_on[forwards]
        names, first, numbers = np.unique(
            np.minimum(forwards, backwards)[is_open], return_index=True, return_inverse=True
        )
        of_piece = np.full(len(self.pieces), -1)
        of_piece[is_open] = numbers
        steps_m = np.abs(np.diff(self.points[self.pieces[is_open]]))[:, 0]
        ends = heads[np.column_stack([backwards, forwards])[is_open][first]]
        return Segments(ends, np.bincount(numbers, steps_m, len(names)).astype(float), of_piece)

    @cached_property
    def junctions(self) -> Indices:
        return np.unique(self.segments.ends)

    def cut(self, radius_m: float) -> Self:
        """Return the square about the origin. A street that leaves it ends at its edge."""
        start, end = self.points[self.pieces].T
        enters, leaves = np.zeros(len(start)), np.ones(len(start))
        for origin, step in ((start.real, (end - start).real), (start.imag, (end - start).imag)):
            with np.errstate(divide="ignore", invalid="ignore"):
                sides = (np.array([[-radius_m], [radius_m]]) - origin) / step
            enters, leaves = np.fmax(enters, sides.min(0)), np.fmin(leaves, sides.max(0))
        kept = enters < leaves
        shares = np.column_stack([enters, leaves])[kept]
        is_cut = shares != (0.0, 1.0)
        cuts = (start[kept, None] + (end - start)[kept, None] * shares)[is_cut]
        pieces = self.pieces[kept]
        pieces[is_cut] = len(self.points) + np.arange(len(cuts))
        return self._with(np.concatenate([self.points, cuts]), pieces, self.is_pinned.nonzero()[0])

    def trimmed(self, radius_m: float) -> Self:
        """Keep that square's junctions, and the whole segments between them, as OSMnx does."""
        is_inside = np.maximum(np.abs(self.points.real), np.abs(self.points.imag)) <= radius_m
        is_whole = np.append(is_inside[self.segments.ends].all(axis=1), False)
        pieces = self.pieces[is_whole[self.segments.of_piece]]
        return self._with(self.points, pieces, self.junctions)

    def _with(self, points: Points, pieces: Indices, pinned: Indices) -> Self:
        used, nodes = np.unique(pieces.ravel(), return_inverse=True)
        return type(self)(points[used], nodes.reshape(-1, 2), np.isin(used, pinned))
