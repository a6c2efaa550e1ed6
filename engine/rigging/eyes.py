"""A still head's eyes: its lids, and its eyeballs if it has any."""

from typing import NamedTuple

import numpy as np

from engine.face.eyes import CLOSING_SHARE
from engine.face.muscles import MuscleControls, lid_shifts
from engine.face.pieces import Floats, ramp
from engine.rigging.scans import Scan
from engine.rigging.sculpt import Flags

_USUAL_OPENING = 0.17  # in widths of an eye, above and below its corners


class Eye(NamedTuple):
    centre: Floats
    is_ball: Flags
    upper: Floats  # how far each vertex turns about the centre to shut the eye
    lower: Floats

    def lids(self, points: Floats, pose: MuscleControls) -> Floats:
        moves, shifts = (self.upper != 0) | (self.lower != 0), np.zeros_like(points)
        shifts[moves] = lid_shifts(
            points[moves], self.centre, self.upper[moves], self.lower[moves], pose
        )
        return shifts

    def gaze(self, points: Floats, turn_deg: complex) -> Floats:
        """Return the shifts that turn the eyeball by degrees to the left + i up."""
        x, y, z = (points - self.centre).T
        level = (x + 1j * y) * np.exp(1j * np.radians(turn_deg.real))
        side = (level.imag + 1j * z) * np.exp(1j * np.radians(turn_deg.imag))
        turned = np.column_stack([level.real, side.real, side.imag]) + self.centre
        return np.asarray((turned - points) * self.is_ball[:, None])


def _ball(scan: Scan, middle: Floats, width: float) -> tuple[Floats, Flags]:
    """Find the largest round piece behind the lids, with all the pieces that are within it."""
    points, islands = scan.sculpt.points, scan.islands
    is_near = np.linalg.norm(points - middle, axis=1) < 0.6 * width
    near = np.unique(islands[is_near & ~scan.is_skin])
    centre, radius = middle - np.array([0, 0.3 * width, 0]), 0.0
    is_ball = np.zeros(len(points), bool)
    pieces = [points[islands == island] for island in near[:32]]
    for piece in pieces:
        (across, deep, high), low = np.ptp(piece, axis=0), piece.min(axis=0)
        is_round = 0.8 < across / max(high, 1e-9) < 1.25 and deep > 0.45 * across
        if is_round and max(2 * radius, 0.5 * width) < across < 2 * width:
            radius = across / 2
            widest = piece[np.argsort(np.abs(piece[:, 0] - low[0] - radius))[-8:], 1].mean()
            centre = np.array([low[0] + radius, widest, low[2] + high / 2])
    for island, piece in zip(near, pieces, strict=False):
        if radius and np.ptp(piece[:, 2]) > 0.8 * np.ptp(piece[:, 0]):
            is_within = np.linalg.norm(piece - centre, axis=1).max() < 1.3 * radius
            is_ball |= (islands == island) & is_within
    return centre, is_ball


def _opening(scan: Scan, is_ball: Flags, middle: Floats, width: float) -> Floats:
    """Return the highest and lowest places at which the ball is seen, or else a guess."""
    is_near = np.linalg.norm(scan.sculpt.points - middle, axis=1) < 1.5 * width
    ball, lids = (scan.sculpt.surface.only(one) for one in (is_ball, is_near & scan.is_skin))
    seen, back = [], np.array([0.0, -1.0, 0.0])
    for up in np.linspace(0.5, -0.5, 41) if is_ball.any() else ():
        start = middle + width * np.array([0, 2, up])
        on_ball, on_lid = ball.first_hit(start, back), lids.first_hit(start, back)
        if on_ball is not None and (on_lid is None or on_lid[1] < on_ball[1]):
            seen.append(on_ball)
    guess = middle + np.outer((1, -1), (0, 0, _USUAL_OPENING * width))
    return np.array([seen[0], seen[-1]]) if len(seen) > 1 else guess


def find_eye(scan: Scan, side: str) -> Eye:
    inner, outer = (scan.landmarks[f"{side}_eye_{end}"] for end in ("inner", "outer"))
    middle, width = (inner + outer) / 2, float(np.linalg.norm(outer - inner))
    centre, is_ball = _ball(scan, middle, width)
    x, y, z = scan.sculpt.points.T
    along = (x - middle[0]) / (outer[0] - middle[0])
    arch = np.maximum(1.0 - (along / 1.05) ** 2, 0.0) ** 0.8
    level = middle[2] + along * (outer[2] - middle[2])
    guesses = _opening(scan, is_ball, middle, width)
    top, bottom = (
        level + arch * (scan.landmarks.get(f"{side}_eye_{end}", guess)[2] - middle[2])
        for end, guess in zip(("top", "bottom"), guesses, strict=True)
    )
    gap = np.maximum(top - bottom, 1e-9)
    # Edges are only roughly known, so what is near one goes all the way with it.
    height = ramp((z - bottom) / gap, 0.2, 0.7)
    fade = ramp(z - top, 0.42 * width, 0.04 * width) * ramp(bottom - z, 0.3 * width, 0.0)
    reach = np.maximum(np.hypot(y - centre[1], z - centre[2]), 0.3 * width)
    travel = 1.08 * gap / reach * fade * ramp(y - centre[1], -0.1 * width, 0.1 * width)
    travel *= ~is_ball & (arch > 0) & (np.abs(y - middle[1]) < 0.7 * width)
    upper, lower = travel * height * CLOSING_SHARE, travel * (height - 1) * (1 - CLOSING_SHARE)
    return Eye(centre, is_ball, upper, lower)
