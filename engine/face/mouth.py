"""The lips, and the cavity, teeth and tongue behind them."""

import numpy as np

from engine.face.dyes import WHITE, Dye, mixed, shaded
from engine.face.pieces import Floats, Numbers, Piece, curve, joined, paint, ramp, sheet, tube
from engine.face.proportions import Proportions
from engine.face.skull import MOUTH_LEVEL, on_face

THROAT = paint("#3d1016")
_SKIN_LOOPS = (0.0, 0.4, 0.72, 0.93)  # shares of the way from the rim to the red of the lips
# Each loop across the red, from its border to where the lips meet, has its share of the way, how
# far it stands out from the face, and its shade.
_LIP_LOOPS = np.array([(0.0, 0.13, 1.0), (0.35, 0.28, 1.05), (0.72, 0.26, 0.98), (1.0, 0.02, 0.6)])
# Each loop inside the mouth has a depth, a width and a height.
_CAVITY_LOOPS = np.array([(0.3, 1.0, 0.12), (0.85, 1.1, 1.05), (3.2, 1.15, 1.4), (4.2, 0.0, 0.0)])
_TEETH_FRONT = 7.45
_TEETH_PER_SIDE = 5


def parting(sizes: Proportions, x: Numbers) -> Floats:
    """Return the height of the line between the lips, which turns up a little at rest."""
    return np.asarray(MOUTH_LEVEL + 0.3 * np.minimum(np.abs(x) / (sizes.mouth_width / 2), 1.2) ** 2)


def lips(sizes: Proportions, rim: Floats) -> Piece:
    angles = np.linspace(0.0, 2 * np.pi, len(rim), endpoint=False)
    out, rise = np.cos(angles), np.sin(angles)
    x = out * sizes.mouth_width / 2
    bow = (sizes.upper_lip / 0.6) * (0.6 - 0.13 * np.exp(-((x / 0.3) ** 2)))
    line = x + 1j * parting(sizes, x)
    height = np.where(rise > 0, bow, -sizes.lower_lip)
    border = line + 0.04 * out + 1j * height * np.abs(rise) ** 1.7
    outside = rim[:, 0] + 1j * rim[:, 2]
    skin = on_face(outside + (border - outside) * np.array(_SKIN_LOOPS)[:, None])
    skin[..., 1] += 0.1 * np.array(_SKIN_LOOPS)[:, None] ** 3 * rise**2
    skin[0] = rim
    share, fullness, light = _LIP_LOOPS.T[..., None]
    red = on_face(border + (line - border) * share)
    fullness = fullness * np.where(rise > 0, sizes.upper_lip / 0.6, sizes.lower_lip / 0.84) ** 0.7
    red[..., 1] += fullness * rise**2 - 0.12 * share * out**4
    back, wide, high = _CAVITY_LOOPS.T[..., None]
    depth = mixed(red[-1, :, 1:2], red[-1, :, 1].mean(), ramp(back, 1, 4.2))[..., 0] - back
    cavity = np.stack([x * wide, depth, np.imag(line) + rise * high], axis=-1)

    relative = 1.0 / paint(WHITE, 0.12)
    under_the_lip = np.array([0.0, 0.04, 0.1, 0.06])[:, None] * ramp(rise, -0.5, -1.0)
    lip_colours = shaded(paint(WHITE, 0.4), light * np.where(rise > 0.01, 0.9, 1.0))
    inside = mixed(shaded(paint(WHITE), 0.55), THROAT, ramp(back + 0 * x, 0.3, 0.6))
    colours = [shaded(np.ones(4), 1.0 - under_the_lip), lip_colours * relative, inside * relative]
    # Points on the parting, or behind it, cannot tell by their height which lip they belong to.
    rows = np.arange(len(skin) + len(red) + len(cavity))[:, None]
    contact = len(skin) + len(red) - 1
    dyes = np.select([rows < len(skin), rows <= contact + 1], [Dye.SKIN, Dye.LIPS])
    piece = sheet(np.vstack([skin, red, cavity]), np.vstack(colours)).flipped()
    return piece.marked(
        lip_angle=((rows >= contact) * (angles + 2 * np.pi)).ravel(),
        dye=dyes.repeat(len(rim)),
        is_parting=(rows == contact).repeat(len(rim)),
        depth=np.r_[np.zeros(contact + 1), back[:, 0]].repeat(len(rim)),
    )


def _teeth(edge: float, root: float, front: float, light: float) -> Piece:
    """Make one arch of teeth, with a shallow notch between each tooth and the next."""
    steps = np.arange(-3 * _TEETH_PER_SIDE, 3 * _TEETH_PER_SIDE + 1)
    is_gap = steps % 3 == 0
    angles = (steps + np.array([0.0, -0.75, 0.75])[steps % 3]) / steps[-1] * 1.45
    x, y = -2.35 * np.sin(angles), front - 2.6 * (1 - np.cos(angles))
    tips = edge + 0.035 * is_gap * np.sign(root - edge) + 0.12 * angles**2
    rows = [(x, y - 0.12, 0 * x + root), (x, y, tips), (0.88 * x, y - 0.25, tips)]
    shade = light * (1.0 - 0.1 * is_gap) * (1.0 - 0.85 * ramp(np.abs(angles), 0.3, 1.45))
    colours = shaded(paint("#fffdf8", 0.3), shade * np.array([[0.85], [1.0], [0.8]]))
    arch = sheet(np.array(rows).transpose(0, 2, 1), colours, closed=False)
    return arch.flipped() if root > edge else arch


def teeth_and_tongue() -> Piece:
    knots = [
        (3.6, -0.9, 1.3, 0.5),
        (5.2, -0.75, 1.55, 0.5),
        (6.3, -0.72, 1.3, 0.36),
        (6.85, -0.7, 0.85, 0.25),
        (7.0, -0.7, 0.0, 0.0),
    ]
    y, z, width, thickness = curve(knots, 9).T
    spine = np.column_stack([0 * y, y, z + MOUTH_LEVEL, width, thickness])
    colours = shaded(paint("#e57d80", 0.25), 0.3 + 0.7 * ramp(y, 4.0, 6.8))[:, None]
    tongue = tube(spine, (0, 0, 1), colours, 10)
    upper = _teeth(MOUTH_LEVEL - 0.16, MOUTH_LEVEL + 1.1, _TEETH_FRONT, 1.0)
    lower = _teeth(MOUTH_LEVEL - 0.2, MOUTH_LEVEL - 1.2, _TEETH_FRONT - 0.22, 0.88)
    tongue = tongue.marked(tongue=ramp(tongue.points[:, 1], 3.6, 6.9))
    return joined(upper, joined(lower, tongue).marked(on_jaw=1.0)).marked(is_bone=1.0)
