"""A few muscle-like controls. Every key shape is a setting of them."""

from dataclasses import dataclass

import numpy as np

from engine.face.mouth import parting
from engine.face.pieces import Floats, Piece, blob, ramp, turned
from engine.face.proportions import Proportions
from engine.face.skull import MOUTH_LEVEL

_HINGE = (0.0, -0.5, -2.0)
_WIDEST_JAW = np.radians(15.0)


@dataclass(frozen=True)
class MuscleControls:
    """Each control is 0 at rest and about 1 at its strongest; most may be negative."""

    jaw: float = 0.0
    stretch: float = 0.0
    pucker: float = 0.0
    funnel: float = 0.0  # the lips flare forwards
    press: float = 0.0  # the lips roll in against each other
    tuck: float = 0.0  # the lower lip goes under the upper teeth
    upper_lip: float = 0.0  # raises the upper lip
    lower_lip: float = 0.0  # lowers the lower lip
    smile: float = 0.0
    sneer: float = 0.0
    tongue_up: float = 0.0
    tongue_out: float = 0.0
    inner_brows: float = 0.0
    outer_brows: float = 0.0
    upper_lids: float = 0.0  # 1 on both shuts the eyes
    lower_lids: float = 0.0


def _vectors(x: Floats | float = 0.0, y: Floats | float = 0.0, z: Floats | float = 0.0) -> Floats:
    return np.stack(np.broadcast_arrays(x, y, z), axis=-1)


class Muscles:
    """These move all but the lids, for points on or in a head of the usual proportions."""

    def __init__(self, face: Piece) -> None:
        self._rest, self._marks, usual = face.points, face.marks, Proportions()
        x, y, z = face.points.T
        # Elliptic coordinates round the slit of the mouth: the real part is 0 on it, and the
        # imaginary part goes round it. So the lips part, and yet the cheeks stay whole.
        place = np.arccosh((x + 1j * (z - parting(usual, x))) / (usual.mouth_width / 2))
        place = np.where(face.marks["lip_angle"] > 0, 1j * face.marks["lip_angle"], place)
        away, rise, out = place.real, np.sin(place.imag), np.cos(place.imag)
        flesh = (1.0 - face.marks["is_bone"]) * ramp(y, -1.0, 4.5)
        below = ramp(rise * (1.0 + 0.7 * away), 0.8, -1.1) ** 1.25
        self._on_jaw = face.marks["on_jaw"] + below * flesh
        flesh = flesh * ramp(face.marks["depth"], 3.5, 0.3)
        self._pulls = self._mouth_pulls(away, rise, out, flesh) | self._other_pulls(flesh)

    def _mouth_pulls(
        self, away: Floats, rise: Floats, out: Floats, flesh: Floats
    ) -> dict[str, Floats]:
        x, _, z = self._rest.T
        under_the_nose = ramp(z, -2.6, -4.7)
        near = flesh * ramp(away, 1.15, 0.15) * under_the_nose
        beside_the_nose = ramp(np.abs(x), 1, 3.5) * ramp(z, -1, -4)
        wide = flesh * ramp(away, 1.75, 0.1) * np.maximum(under_the_nose, beside_the_nose)
        red = flesh * ramp(away, 0.7, 0.1) * rise**2
        upper, lower = np.maximum(rise, 0.0), np.maximum(-rise, 0.0)
        thickness = np.where(self._marks["depth"] > 0, 0.0, z - MOUTH_LEVEL - 0.3 * out**2)
        corners = wide * out**2
        return {
            "stretch": _vectors(0.62 * out * wide, -0.4 * corners, -0.2 * thickness * red),
            "pucker": _vectors(
                -1.15 * out * wide,
                near * 0.75 + 0.45 * corners,
                0.2 * thickness * red - 0.25 * corners,
            ),
            "funnel": _vectors(0.0, 0.45 * red, 0.36 * rise * near),
            "press": _vectors(0.1 * out * wide, -0.16 * red + 0.1 * near, -0.62 * thickness * red),
            "tuck": _vectors(
                0.0, -0.62 * lower * red, lower * (0.2 * near - 0.35 * thickness * red)
            ),
            "upper_lip": _vectors(0.0, 0.04 * upper * near, 0.55 * upper**0.7 * near),
            "lower_lip": _vectors(0.0, 0.08 * lower * near, -0.6 * lower**0.7 * near),
            "smile": _vectors(0.5 * out * wide, -0.4 * corners, 0.75 * corners - 0.08 * near),
        }

    def _other_pulls(self, flesh: Floats) -> dict[str, Floats]:
        points, tongue = self._rest, self._marks["tongue"]
        side = np.sign(points[:, 0])
        is_lid = ramp(np.abs(self._marks["upper_lid"] + self._marks["lower_lid"]), 0.0, 0.3)
        forehead = flesh * (1.0 - is_lid) * ramp(points[:, 2], 0.9, 2.3)
        inner = forehead * blob(points, (1.3, 7.5, 2.8), (2.3, 4, 2.6))
        outer = forehead * blob(points, (4.8, 6.0, 2.8), (2.4, 4, 2.6))
        nose = flesh * blob(points, (1.2, 8, -3.0), (1.3, 2, 1.3))
        cheeks = flesh * blob(points, (3.8, 6.5, -3.1), (1.7, 3, 1.2))
        self._cheeks = _vectors(0.15 * side, 0.25, 0.3) * cheeks[:, None]
        return {
            "sneer": _vectors(0.12 * side * nose, 0.0, 0.45 * nose),
            "tongue_up": _vectors(0.0, 0.1 * tongue, 1.0 * tongue**2),
            "tongue_out": _vectors(0.0, 1.15 * tongue, 0.0),
            "inner_brows": _vectors(0.0, -0.05 * inner, 0.95 * inner),
            "outer_brows": _vectors(0.0, -0.05 * outer, 0.85 * outer),
        }

    def shifts(self, pose: MuscleControls) -> Floats:
        points = self._rest + self._cheeks * max(pose.smile, 0.0)
        for name, pull in self._pulls.items():
            if strength := getattr(pose, name):
                points = points + strength * pull
        return turned(points, _HINGE, self._on_jaw * pose.jaw * _WIDEST_JAW) - self._rest


def lid_shifts(
    points: Floats, centre: Floats, upper: Floats, lower: Floats, pose: MuscleControls
) -> Floats:
    """`upper` and `lower` are how far each point turns about the eye's centre to shut it."""
    shifts = turned(points, centre, upper * pose.upper_lids + lower * pose.lower_lids) - points
    # A lid that is half way along a straight line to shut must still clear the ball.
    reach = np.linalg.norm((points - centre)[:, 1:], axis=1)
    shifts[:, 1] += 0.07 * reach * upper * max(pose.upper_lids, 0.0)
    return shifts
