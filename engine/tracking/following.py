"""Following one face from frame to frame, and noticing why there is none."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from engine.tracking.landmarks import Landmarker, Points, Square, square_round, views_of
from engine.tracking.reading import Trouble

_FRAMES_BETWEEN_SEARCHES = 10
_LEAST_RIVAL_SHARE = 0.6  # of the face's size; a smaller one is a passer-by or a poster
_DARK_LEVEL = 40  # of 255, which the brightest twentieth of a dark picture stays under


class Follower:
    def __init__(self, landmarker: Landmarker) -> None:
        self._landmarker = landmarker
        self._square: Square | None = None
        self._frames = self._rival_sightings = 0

    def follow(self, rgb: NDArray[np.uint8]) -> tuple[Points | None, Trouble | None]:
        """With TWO_FACES, the points are still those of the face that was there first."""
        picture = Image.fromarray(rgb)
        whole, *parts = views_of(picture)
        points = self._track(picture)
        self._frames += 1
        if points is None:
            # One part a frame keeps an empty room as cheap as a face.
            views = [whole, parts[(self._frames - 1) % len(parts)]]
            faces = self._landmarker.search(picture, views)
            if not faces:
                self._square, self._rival_sightings = None, 0
                is_dark = np.percentile(rgb[::8, ::8].max(axis=2), 95) < _DARK_LEVEL
                return None, Trouble.DARK if is_dark else Trouble.NO_FACE
            points = faces[0]
            self._square = square_round(points)
            self._note(self._square, faces[1:])
        else:
            self._square = square_round(points)
            if self._frames % _FRAMES_BETWEEN_SEARCHES == 0:
                self._note(self._square, self._landmarker.search(picture, [whole], [self._square]))
        return points, Trouble.TWO_FACES if self._rival_sightings else None

    def _track(self, picture: Image.Image) -> Points | None:
        if self._square is None:
            return None
        points = self._landmarker.points_in(picture, self._square)
        if points is None:
            return None
        now, before = square_round(points), self._square
        moved = abs(now.middle - before.middle) + abs(now.across - before.across)
        # The points of a face that is off the square's middle are poor, so look again.
        return self._landmarker.points_in(picture, now) if moved > abs(now.across) / 20 else points

    def _note(self, own: Square, others: list[Points]) -> None:
        """A second face is gone only after two searches without it, so that it cannot flicker."""
        least_px = _LEAST_RIVAL_SHARE * abs(own.across)
        has_rival = any(
            abs(one.across) > least_px and not one.has_face_of(own)
            for one in map(square_round, others)
        )
        self._rival_sightings = 2 if has_rival else max(self._rival_sightings - 1, 0)
