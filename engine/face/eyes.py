"""The right eye: its lids, lashes, brow and ball. The left is its mirror image."""

import numpy as np

from engine.face.dyes import WHITE, Dye, mixed, shaded
from engine.face.pieces import Floats, Piece, curve, paint, ramp, sheet, tube, unit
from engine.face.proportions import Proportions
from engine.face.skull import EYE_CENTRE, EYE_RADIUS, LID_RADIUS, on_face

_MIDDLE = 3.35  # the middle of the opening, a little outside the ball's centre
STROKE_SIDES = 4
_LASH = paint("#24140f")
CLOSING_SHARE = 0.8  # how much of the gap between the lids the upper one covers
# Each loop has its share of the way from the rim to the edge of the lid, how much it follows the
# lid, and its shade above and below the eye.
_LOOPS = np.array([
    (0.0, 0.0, 1.0, 1.0),
    (0.3, 0.03, 0.98, 1.02),
    (0.55, 0.2, 0.8, 1.03),
    (0.72, 0.55, 0.88, 1.04),
    (0.9, 0.9, 0.84, 1.0),
    (1.0, 1.0, 0.5, 0.68),
])  # fmt: skip


def _edge(sizes: Proportions, angles: Floats) -> Floats:
    """Return where the lids end, as x + i z. Angles run from the outer corner over the top."""
    out, rise = np.cos(angles), np.sin(angles)
    height = np.where(rise > 0, 1.2 * (1 - 0.1 * out), -1.0 * (1 + 0.16 * out))
    level = sizes.eye_opening * height * np.abs(rise) ** 1.12 + sizes.eye_slant * out - 0.12
    return np.asarray(_MIDDLE + out * sizes.eye_width / 2 + 1j * level)


def _on_ball(places: Floats, radius: float) -> Floats:
    depth = np.sqrt(np.maximum(radius**2 - np.abs(places - EYE_CENTRE[0]) ** 2, 0.0))
    return np.stack([np.real(places), EYE_CENTRE[1] + depth, np.imag(places)], axis=-1)


def _travel(sizes: Proportions, angles: Floats) -> dict[str, Floats]:
    """Return how far each lid turns about the ball to shut."""
    upper, lower = (
        _on_ball(_edge(sizes, sign * angles), LID_RADIUS) - EYE_CENTRE for sign in (1, -1)
    )
    gap = np.arctan2(upper[:, 2], upper[:, 1]) - np.arctan2(lower[:, 2], lower[:, 1])
    return {
        "upper_lid": np.maximum(gap, 0.0) * CLOSING_SHARE,
        "lower_lid": np.minimum(gap, 0.0) * (1 - CLOSING_SHARE),
    }


def eyelids(sizes: Proportions, rim: Floats) -> Piece:
    angles = np.linspace(0.0, 2 * np.pi, len(rim), endpoint=False)
    share, follows, above, below = _LOOPS.T[..., None]
    edge, outside = _edge(sizes, angles), rim[:, 0] + 1j * rim[:, 2]
    places = outside + (edge - outside) * share
    rows = mixed(on_face(places), _on_ball(places, LID_RADIUS), ramp(share, 0.3, 1))
    rows[0] = rim
    tucked = EYE_CENTRE + unit(rows[-1] - EYE_CENTRE) * (EYE_RADIUS - 0.1)
    light = below + (above - below) * ramp(np.sin(angles), -0.3, 0.4)
    colours = shaded(np.ones(4), np.vstack([light, 0.8 * light[-1]]))
    follows = np.vstack([follows, [[1.0]]])
    marks = {name: (follows * turn).ravel() for name, turn in _travel(sizes, angles).items()}
    return sheet(np.vstack([rows, tucked[None]]), colours).flipped().marked(dye=Dye.SKIN, **marks)


def lid_edges(sizes: Proportions) -> Floats:
    """Return the outer corner, the top, the inner corner and the bottom of the eye's opening."""
    return _on_ball(_edge(sizes, np.arange(4) * np.pi / 2), LID_RADIUS)


def lashes(sizes: Proportions) -> Piece:
    """The lashes are one dark stroke along the upper lid, which flicks up at its outer end."""
    angles = np.linspace(0.0, np.pi, 15)
    line = _on_ball(_edge(sizes, angles) + 0.04j, LID_RADIUS + 0.04)
    line = np.vstack([line[0] + (0.36, -0.16, 0.16), line])
    width = np.interp(np.arange(16), (0, 1, 4, 9, 15), (0.01, 0.11, 0.2, 0.14, 0.02))[:, None]
    stroke = tube(np.hstack([line, width, 0.7 * width]), (0, 1, 0), _LASH, STROKE_SIDES)
    travel = np.r_[0, _travel(sizes, angles)["upper_lid"]].repeat(STROKE_SIDES)
    return stroke.marked(upper_lid=travel, is_lash=1.0)


def brow(sizes: Proportions) -> Piece:
    knots = [
        (-1.8, 2.42, 0.05),
        (-1.5, 2.55, 0.23),
        (0, 2.85, 0.25),
        (1.3, 2.7, 0.17),
        (2.35, 2.1, 0.02),
    ]
    x, z, width = curve(knots, 13).T
    line = on_face(x + _MIDDLE + 1j * (z + sizes.brow_lift)) + np.array([0, 0.06, 0])
    spine = np.column_stack([line, width, 0.5 * width])
    return tube(spine, (0.3, 1, 0), shaded(paint(WHITE), 0.72), STROKE_SIDES).marked(dye=Dye.BROW)


def eyeball(colour: str) -> Piece:
    """Make an eyeball about the origin, looking ahead. It has no back, which is never seen."""
    iris, white, pupil = paint(colour, 1.0), paint("#fbf7f2", 1.0), paint("#0d0a0c", 1.0)
    bright = np.minimum(iris * 1.45, 1.0)
    rings = [
        *((0, pupil), (14.5, pupil), (15.5, bright), (21, iris), (25, iris * (0.6, 0.6, 0.6, 1))),
        *((27, iris * (0.25, 0.25, 0.25, 1)), (28.2, white), (45, white), (68, 0.86 * white)),
        (105, 0.7 * white),
    ]
    slope = np.radians([degrees for degrees, _ in rings])[:, None]
    round_it = np.linspace(0.0, 2 * np.pi, 20, endpoint=False)
    parts = np.sin(slope) * np.cos(round_it), np.cos(slope), np.sin(slope) * np.sin(round_it)
    rows = np.stack(np.broadcast_arrays(*parts), axis=-1) * EYE_RADIUS
    return sheet(rows, np.array([colour for _, colour in rings])[:, None])
