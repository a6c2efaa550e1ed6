"""Hair, in thick locks that are swept back to a bun, and the ears that it leaves bare."""

import numpy as np

from engine.face.looks import Looks
from engine.face.pieces import (
    Floats,
    Piece,
    ball,
    curve,
    joined,
    mixed,
    paint,
    pair,
    ramp,
    shaded,
    sheet,
    tube,
    unit,
)
from engine.face.skull import on_skull, rays_of

# The elevation of the hairline at each azimuth.
_HAIRLINE = ((0, 45), (30, 42), (55, 29), (72, 13), (90, 9), (108, 0), (122, -32), (180, -52))
# Each lock: its half width, how far it is lifted, and the azimuths and elevations along it.
_LOCKS = (
    (2.3, 1.25, ((24, 56), (2, 45), (-26, 35), (-54, 23), (-76, 8))),
    (2.3, 1.5, ((28, 62), (-8, 57), (-44, 44), (-74, 27), (-104, 12))),
    (2.4, 1.35, ((36, 68), (-20, 72), (-72, 55), (-108, 36), (-150, 30))),
    (1.9, 1.2, ((22, 55), (38, 43), (56, 30), (71, 17), (80, 4))),
    (2.2, 1.35, ((24, 61), (54, 52), (80, 36), (102, 21), (135, 17))),
    (2.3, 1.2, ((26, 68), (78, 68), (112, 53), (138, 39), (165, 36))),
    (2.5, 1.0, ((30, 72), (0, 88), (-140, 72), (-165, 55), (-178, 40))),
    *(
        (
            2.3,
            0.6,
            (
                (side * start, level),
                (side * (start + 90) / 2 * 1.36, level / 2 + 14),
                (side * 175, 34),
            ),
        )
        for side in (1, -1)
        for start, level in ((112, 2), (145, -28))
    ),
)
_BUN = np.array([0.0, -7.3, 8.4])
_LOCK_STEPS = 12


def _cap(looks: Looks, colour: Floats) -> Piece:
    azimuths = np.linspace(180, -180, 28, endpoint=False)
    hairline = np.interp(np.abs(azimuths), *np.array(_HAIRLINE).T)
    share, lift = np.array(
        [(0, -0.1), (0.04, 0.45), (0.2, 0.8), (0.45, 0.9), (0.72, 0.9), (1, 0.9)]
    ).T
    rays = rays_of(azimuths, hairline + (90 - hairline) * share[:, None])
    return sheet(on_skull(looks, rays) + rays * lift[:, None, None], shaded(colour, 0.78))


def _streaked(colour: Floats, light: Floats) -> Floats:
    """Darker at a lock's edges, so that it stands out from the next."""
    return shaded(colour, light[:, None] * np.array([0.74, 1.0, 1.12, 0.74, 0.6, 0.6]))


def _locks(looks: Looks, colour: Floats) -> list[Piece]:
    rays = unit(np.array([curve(rays_of(*np.array(path).T), _LOCK_STEPS) for *_, path in _LOCKS]))
    swell = np.sin(np.pi * np.linspace(0.02, 1.0, _LOCK_STEPS) ** 0.85) ** 0.65
    locks = []
    for (width, lift, _), along, roots in zip(_LOCKS, rays, on_skull(looks, rays), strict=True):
        line = roots + along * (0.3 + (lift - 0.3) * swell[:, None])
        spine = np.column_stack([line, width * swell, 0.8 * swell])
        locks.append(
            tube(spine, unit(line - (0, -0.7, 2.4)), _streaked(colour, 0.85 + 0.2 * swell), 6)
        )
    return locks


def _wisp(colour: Floats) -> Piece:
    knots = [
        (6.6, 2.6, 4.4, 0.3),
        (7.4, 2.9, 0.6, 0.62),
        (7.0, 3.1, -2.6, 0.42),
        (6.9, 3.4, -4.8, 0.25),
        (7.3, 3.6, -6.0, 0.0),
    ]
    spine = curve(knots, 9)
    return tube(
        np.column_stack([spine, 0.6 * spine[:, 3]]), (1, 0.6, 0), _streaked(colour, np.ones(9)), 6
    )


def _bun(colour: Floats) -> Piece:
    """One thick lock, coiled up."""
    share = np.linspace(0.0, 1.0, 30)[:, None]
    coil = 2.6 * np.sqrt(1.0 - share**2) * np.exp(4.6j * np.pi * share)
    out, over = np.array([0.0, -0.75, 0.66]), np.array([0.0, 0.66, 0.75])
    line = _BUN + coil.real * (1, 0, 0) + coil.imag * over + 3.6 * share * out
    thickness = 1.9 * np.sqrt(ramp(share, 1.0, 0.88))
    return tube(np.hstack([line, thickness, thickness]), out, _streaked(colour, np.ones(30)), 6)


def build_hair(looks: Looks) -> Piece:
    colour = paint(looks.hair, 0.3)
    return joined(_cap(looks, colour), *_locks(looks, colour), pair(_wisp(colour)), _bun(colour))


def build_ears(looks: Looks) -> Piece:
    """Each is a dish with a rolled rim and a lobe, and an earring."""
    angles = np.linspace(0.0, 2 * np.pi, 14, endpoint=False)
    outline = np.cos(angles) * (1.15 + 0.25 * np.sin(angles)) + 1.85j * np.sin(angles)
    # From behind it, over the rim and into the hollow: size, thickness and shade.
    size, proud, light = np.array(
        [
            (0.5, -0.9, 0.8),
            (1, -0.2, 0.95),
            (0.95, 0.2, 1),
            (0.72, 0.22, 0.98),
            (0.6, -0.1, 0.78),
            (0.36, 0.02, 0.9),
            (0, -0.4, 0.5),
        ]
    ).T[..., None]
    places = outline * size
    back, out = np.array([0.66, -0.75, 0.0]), np.array([0.75, 0.66, 0.0])
    rows = (
        places.real[..., None] * back
        + places.imag[..., None] * (0.14, -0.1, 1)
        + proud[..., None] * out
    )
    skin = paint(looks.skin, 0.1)
    colours = shaded(mixed(skin, skin * (1, 0.8, 0.8, 1), ramp(size, 0.2, 1.4)), light)
    ear = sheet(rows + np.array([7.65, 0.2, -1.4]), colours).flipped()
    return pair(joined(ear, ball((7.55, 0.65, -3.15), (0.36,) * 3, paint(looks.scarf, 1.0), 6)))
