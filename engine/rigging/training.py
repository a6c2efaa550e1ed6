"""A shape space of a modder's own, from aligned scans."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from engine.core.hashing import text_key
from engine.face.pieces import Floats
from engine.morphing.alignment import best_fit
from engine.morphing.landmarks import LANDMARKS, MEASUREMENTS
from engine.morphing.shape_space import FEWEST_EXAMPLES, train
from engine.rigging.scans import Scan

_MM_PER_CM = 10.0
_FURTHEST = 4.0  # standard deviations from the mean, that may be asked for
_BOLDNESS = 1.2  # a random face's spread, relative to that of the scans


class ScanSpace:
    def __init__(self, first: Scan, shapes: Sequence[Floats]) -> None:
        """`shapes` start with the points of `first`, as in its file. Too few raise ValueError."""
        if len(shapes) < FEWEST_EXAMPLES:
            raise ValueError(f"should have {FEWEST_EXAMPLES} scans or more, and has {len(shapes)}")
        self._first, skin = first, first.is_skin.nonzero()[0]
        places = np.array([first.landmarks[name] for name in LANDMARKS])
        apart = np.linalg.norm(first.sculpt.points[skin] - places[:, None], axis=2)
        vertices = skin[apart.argmin(axis=1)]
        self._offsets = places - first.sculpt.points[vertices]
        examples = best_fit(shapes[0], first.sculpt.points)(np.array(shapes))
        self._space = train(examples, vertices)
        self._examples_mm = self._space.measure(examples) * _MM_PER_CM
        self.usual_mm = dict(zip(MEASUREMENTS, self._examples_mm.mean(axis=0), strict=True))
        self.spreads_mm = dict(zip(MEASUREMENTS, self._space.spreads * _MM_PER_CM, strict=True))

    def random_mm(self, seed: str) -> dict[str, float]:
        """Draw measurements that go together as they do in the scans."""
        changes = self._examples_mm - self._examples_mm.mean(axis=0)
        draws = np.random.default_rng(text_key(seed) % 2**64).normal(size=len(changes)).clip(-2, 2)
        sizes = self._examples_mm.mean(axis=0) + _BOLDNESS * draws @ changes / np.sqrt(len(changes))
        return dict(zip(MEASUREMENTS, sizes, strict=True))

    def check(self, name: str, size_mm: float) -> None:
        usual, reach = self.usual_mm[name], _FURTHEST * self.spreads_mm[name]
        if abs(size_mm - usual) > reach:
            span = f"{usual - reach:.1f} to {usual + reach:.1f} mm"
            raise ValueError(f"these scans can give a {name} from {span}, not {size_mm:g}")

    def completed(
        self, given_mm: Mapping[str, float], others_mm: Mapping[str, float]
    ) -> dict[str, float]:
        """Change the other measurements along with those given, as they change in the scans."""
        changes = self._examples_mm - self._examples_mm.mean(axis=0)
        columns = [list(MEASUREMENTS).index(name) for name in given_mm]
        wanted = np.array([size - others_mm[name] for name, size in given_mm.items()])
        shares = np.linalg.pinv(changes[:, columns].T, 0.01) @ wanted
        moves = zip(MEASUREMENTS, shares @ changes, strict=True)
        return {name: others_mm[name] + move for name, move in moves} | dict(given_mm)

    def face(self, sizes_mm: Mapping[str, float]) -> tuple[Scan, dict[str, float]]:
        """Return a face, and its measurements as they came out."""
        points = self._space.face(np.array([sizes_mm[name] for name in MEASUREMENTS]) / _MM_PER_CM)
        landmarks = dict(zip(LANDMARKS, points[self._space.landmarks] + self._offsets, strict=True))
        met = dict(zip(MEASUREMENTS, self._space.measure(points) * _MM_PER_CM, strict=True))
        return Scan(replace(self._first.sculpt, points=points), landmarks), met
