"""Hair styles, in thick locks, on a head of the usual proportions."""

from collections.abc import Callable, Sequence

import numpy as np

from engine.face.dyes import WHITE, Dye, shaded
from engine.face.pieces import (
    Floats,
    Numbers,
    Piece,
    ball,
    curve,
    joined,
    paint,
    pair,
    ramp,
    sheet,
    tube,
    unit,
)
from engine.face.skull import on_skull, rays_of

# A lock is its half width, how far it is lifted, and the azimuths and elevations along it.
Lock = tuple[float, float, Sequence[tuple[float, float]]]

_UNDYED = paint(WHITE, 0.3)
_CRANIUM = np.array([0.0, -0.7, 2.4])
_LOCK_STEPS = 12
# Each pair is an azimuth and the elevation of the hairline there.
_HAIRLINE = ((0, 45), (30, 42), (55, 29), (72, 13), (90, 9), (108, 0), (122, -32), (180, -52))


def _both_sides(*locks: Lock) -> list[Lock]:
    return [
        (width, lift, [(side * azimuth, elevation) for azimuth, elevation in path])
        for side in (1, -1)
        for width, lift, path in locks
    ]


_SWEPT: list[Lock] = [
    (2.3, 1.25, ((24, 56), (2, 45), (-26, 35), (-54, 23), (-76, 8))),
    (2.3, 1.5, ((28, 62), (-8, 57), (-44, 44), (-74, 27), (-104, 12))),
    (2.4, 1.35, ((36, 68), (-20, 72), (-72, 55), (-108, 36), (-150, 30))),
    (1.9, 1.2, ((22, 55), (38, 43), (56, 30), (71, 17), (80, 4))),
    (2.2, 1.35, ((24, 61), (54, 52), (80, 36), (102, 21), (135, 17))),
    (2.3, 1.2, ((26, 68), (78, 68), (112, 53), (138, 39), (165, 36))),
    (2.5, 1.0, ((30, 72), (0, 88), (-140, 72), (-165, 55), (-178, 40))),
]
_PARTED = _both_sides(
    (2.0, 1.1, ((0, 52), (22, 44), (46, 32), (66, 17), (80, 1))),
    (2.3, 1.3, ((0, 60), (42, 56), (70, 40), (94, 22), (120, 10))),
    (2.4, 1.2, ((0, 72), (72, 70), (108, 54), (132, 38), (155, 24))),
)
_FRINGE: list[Lock] = [
    (1.7, 1.1, ((at, 80), (at, 60), (at, 41), (1.03 * at, 24 - abs(at) / 7)))
    for at in (-62, -42, -25, -8, 8, 25, 42, 62)
]
_TOUSLED: list[Lock] = [
    (2.1, 1.3, ((start, 78), (start - 8, 60), (end + 8, 45), (end, level)))
    for start, end, level in (
        (70, 52, 27),
        (40, 22, 32),
        (14, -4, 31),
        (-14, -30, 30),
        (-48, -58, 23),
    )
]
_TOUSLED += _both_sides(
    (2.2, 0.95, ((90, 80), (88, 52), (82, 26), (77, -4))),
    (2.6, 1.0, ((130, 84), (122, 56), (116, 30), (116, -4))),
    (2.8, 1.0, ((170, 86), (158, 55), (156, 20), (158, -28))),
)
_QUIFF: list[Lock] = [
    (2.2, lift, ((azimuth, level), (azimuth + 10, 58), (1.6 * azimuth + 30, 76), (end, 58)))
    for azimuth, level, lift, end in (
        (-40, 35, 1.4, -140), (-20, 40, 2.2, -172), (0, 42, 2.6, 172), (22, 40, 2.1, 150),
    )
]  # fmt: skip
_QUIFF += _both_sides((2.0, 0.7, ((44, 35), (70, 40), (104, 34), (145, 22))))
_NAPE = _both_sides(
    (2.3, 0.6, ((112, 2), (137, 15), (175, 34))), (2.3, 0.6, ((145, -28), (160, 0), (175, 34)))
)


def _hairline(azimuths: Floats) -> Floats:
    return np.asarray(np.interp(np.abs(azimuths), *np.array(_HAIRLINE).T))


def _cap(thickness: float = 0.9, light: float = 0.78) -> Piece:
    azimuths = np.linspace(180, -180, 28, endpoint=False)
    share = np.array([0, 0.04, 0.2, 0.42, 0.64, 0.84, 1])[:, None]
    lift = np.array([-0.1, 0.25 + 0.22 * thickness, 0.1 + 0.8 * thickness, *[thickness] * 4])
    rays = rays_of(azimuths, _hairline(azimuths) + (90 - _hairline(azimuths)) * share)
    return sheet(on_skull(rays) + rays * lift[:, None, None], shaded(_UNDYED, light))


def _strand(spine: Floats, facing: Numbers, light: Numbers = 1.0) -> Piece:
    """Make a strand that is darker at its edges, so that it stands out from the next."""
    streaks = np.broadcast_to(light, len(spine))[:, None] * (0.74, 1.0, 1.12, 0.74, 0.6, 0.6)
    return tube(spine, facing, shaded(_UNDYED, streaks), 6)


def _locks(locks: Sequence[Lock]) -> Piece:
    rays = unit(np.array([curve(rays_of(*np.array(path).T), _LOCK_STEPS) for *_, path in locks]))
    swell = np.sin(np.pi * np.linspace(0.02, 1.0, _LOCK_STEPS) ** 0.85) ** 0.65
    strands = []
    for (width, lift, _), along, roots in zip(locks, rays, on_skull(rays), strict=True):
        line = roots + along * (0.3 + (lift - 0.3) * swell[:, None])
        spine = np.column_stack([line, width * swell, 0.8 * swell])
        strands.append(_strand(spine, unit(line - _CRANIUM), 0.85 + 0.2 * swell))
    return joined(*strands)


def _curtain(end: float, flare: float) -> Piece:
    """Make the locks that fall from the crown, over the ears and round the back."""
    strands = []
    for azimuth in (78, 98, 120, 143, 167):
        rays = rays_of(azimuth, np.array([72.0, 45, 18]))
        scalp = on_skull(rays) + rays * [[0.4], [0.95], [0.95]]
        out = rays_of(azimuth, 0.0)
        hanging = scalp[-1] * (1, 1, 0) + [(0, 0, end / 2 + 0.5), (0, 0, end + 1.6), (0, 0, end)]
        line = curve(np.vstack([scalp, hanging + out * [[0.2], [flare], [flare - 1.2]]]), 13)
        swell = np.interp(np.arange(13), (0, 3, 10, 11, 12), (0.3, 1.0, 0.95, 0.7, 0.05))
        spine = np.column_stack([line, 2.2 * swell, 1.05 * swell])
        facing = unit(line - _CRANIUM * (0, 1, 0) - np.minimum(line, _CRANIUM) * (0, 0, 1))
        strands.append(_strand(spine, facing, 1.04 - 0.2 * ramp(line[:, 2], 3.0, end)))
    return pair(joined(*strands))


def _wisps() -> Piece:
    knots = [
        (6.6, 2.6, 4.4, 0.3),
        (7.4, 2.9, 0.6, 0.62),
        (7.0, 3.1, -2.6, 0.42),
        (7.1, 3.5, -5.6, 0),
    ]
    spine = curve(knots, 9)
    return pair(_strand(np.column_stack([spine, 0.6 * spine[:, 3]]), (1, 0.6, 0)))


def _bun(root: Numbers, out: Numbers, size: float = 1.0) -> Piece:
    share, axis = np.linspace(0.0, 1.0, 26)[:, None], unit(np.asarray(out, float))
    coil = 2.6 * np.sqrt(1.0 - share**2) * np.exp(4.6j * np.pi * share)
    across = unit(np.cross((0, 0, 1), axis))
    line = coil.real * across + coil.imag * np.cross(axis, across) + 3.6 * share * axis
    thickness = 1.9 * np.sqrt(ramp(share, 1.0, 0.88))
    return _strand(np.hstack([root + size * line, size * thickness, size * thickness]), axis)


def _tail() -> Piece:
    knots = [(0, -6.5, 8, 1.2), (0.4, -9.6, 11, 2.0), (2, -12.6, 7.5, 2.9), (4.5, -11, -2, 2.6)]
    spine = curve([*knots, (6.5, -8, -8.5, 1.7), (8.2, -6.5, -13, 0.0)], 15)
    return _strand(np.column_stack([spine, spine[:, 3]]), (1, 0, 0))


def _plaits() -> Piece:
    line = curve([(6.4, -3.2, -1.5), (7.0, -1.2, -8), (7.4, 3.4, -14), (7.2, 7.0, -20.5)], 11)
    knots = []
    for step, at in enumerate(line):
        centre = np.add(at, (0.45 * (-1) ** step, 0, 0))
        knots.append(ball(centre, np.array([1.5, 1.4, 1.9]) - step / 18, _UNDYED, 6))
    return pair(joined(*knots))


def _curls(count: int, size: float, lift: float) -> Piece:
    """Spread curls evenly over the scalp by the golden angle."""
    steps = np.arange(count)
    azimuths = steps * 137.508 % 360 - 180
    elevations = np.degrees(np.arcsin(1 - 1.7 * steps / count))
    above = elevations - _hairline(azimuths)
    rays, fullness = rays_of(azimuths, elevations)[above > 2], ramp(above[above > 2], -8, 28)
    centres = on_skull(rays) + rays * lift * fullness[:, None]
    curls = (
        ball(at, [size * (0.6 + 0.4 * full)] * 3, shaded(_UNDYED, 0.86 + step % 4 * 0.06), 6)
        for step, (at, full) in enumerate(zip(centres, fullness, strict=True))
    )
    return joined(_cap(lift + 0.3, 0.7), *curls)


_STYLES: dict[str, Callable[[], Sequence[Piece]]] = {
    "Bun": lambda: (_cap(), _locks(_SWEPT + _NAPE), _wisps(), _bun((0, -4.6, 10.4), (0, -4.5, 9))),
    "Bob": lambda: (_cap(), _locks(_SWEPT), _curtain(-8.5, 0.2)),
    "Long": lambda: (_cap(), _locks(_PARTED), _curtain(-17.0, 0.7)),
    "Ponytail": lambda: (_cap(), _locks(_SWEPT + _NAPE), _tail()),
    "Plaits": lambda: (_cap(), _locks(_PARTED + _NAPE), _plaits()),
    "Curls": lambda: (_curls(105, 2.7, 2.3),),
    "Two buns": lambda: (
        *(_cap(), _locks(_PARTED), _wisps()),
        pair(_bun((5.6, -1.4, 9.2), (0.62, -0.1, 0.78), 0.85)),
    ),
    "Fringe": lambda: (_cap(), _locks(_FRINGE), _curtain(-11.0, -0.2)),
    "Short": lambda: (_cap(0.7), _locks(_TOUSLED)),
    "Short curls": lambda: (_curls(125, 1.75, 0.6),),
    "Quiff": lambda: (_cap(0.6, 0.85), _locks(_QUIFF)),
    "Cropped": lambda: (_cap(0.45, 0.92),),
    "Bald": lambda: (),
}


def hair(style: str) -> list[Piece]:
    return [piece.marked(dye=Dye.HAIR) for piece in _STYLES[style]()]
