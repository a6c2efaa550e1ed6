"""The game's nearest colours to the skin, lips, eyes and hair in a picture."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from engine.face.pieces import Floats
from engine.face.traits import HAIR_COLOURS, IRISES, Face

_SKIN = [50, 280, 101, 330, 118, 347, 117, 346, 36, 266, 205, 425, 6, 197, 9]
_LIP_EDGES = [84, 17, 314, 181, 405], [87, 14, 317, 178, 402]  # the lower lip's two sides
_EYES = (33, 133, 159, 145), (362, 263, 386, 374)  # the corners, then the lids
_FOREHEAD, _BETWEEN_EYES = [54, 103, 67, 109, 10, 338, 297, 332, 284], 168
_TO_XYZ = np.array([[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]])
_TO_LAB = np.array([[0, 116, 0], [500, -500, 0], [0, 200, -200]])
_LEAST_CHROMA, _SAME_COLOUR, _LEAST_HAIR_SHARE = 3.0, 12.0, 0.25
# Photographs are darker and duller than the game's paints. These are factors on L*, a* and b*.
_SKIN_GAIN, _LIPS_GAIN = (1.15, 1.0, 1.0), (1.2, 1.9, 1.0)
_SCALP_WEIGHTS = (0.4, 1.0, 1.0)  # A bare scalp shines, so its lightness says little.
# Natural colours as a camera sees them, in CIELAB. A colour may match these, or the paint itself.
_SEEN_IRISES = {
    **{"Blue": (31, 0, -5), "Grey": (29, 0, 1), "Green": (32, -5, 7), "Hazel": (30, 2, 11)},
    **{"Amber": (34, 10, 20), "Brown": (24, 7, 7), "Dark": (16, 3, 3)},
}
_SEEN_HAIR = {
    **{"Black": (13, 1, 1), "Brown": (25, 4, 5), "Chestnut": (24, 11, 11), "Copper": (38, 20, 24)},
    **{"Honey": (40, 4, 12), "Flaxen": (62, 3, 18), "Grey": (48, 0, 1), "White": (76, 0, 3)},
}


def _lab(rgb: Floats) -> Floats:
    """Convert to CIELAB, in which distance is roughly the difference that is seen."""
    linear = ((np.asarray(rgb) / 255 + 0.055) / 1.055) ** 2.4
    return np.asarray(np.cbrt(linear @ _TO_XYZ.T) @ _TO_LAB.T - (16, 0, 0))


def _paints(codes: Iterable[str]) -> Floats:
    return _lab(np.array([list(bytes.fromhex(one[1:])) for one in codes]))


def _nearest(paints: Floats, colour: Floats) -> int:
    return int(np.square(paints - colour).sum(axis=1).argmin())


def _choice(paints: Mapping[str, str], seen: Mapping[str, Sequence[int]], samples: Floats) -> int:
    known = np.vstack([_paints(paints.values()), *seen.values()])
    return list(paints).index([*paints, *seen][_nearest(known, np.median(samples, axis=0))])


def _colours_at(rgb: NDArray[np.uint8], places: NDArray[np.complex128]) -> Floats:
    """Places outside the picture are left out."""
    x, y = places.real.ravel(), places.imag.ravel()
    inside = (x >= 0) & (x < rgb.shape[1]) & (y >= 0) & (y < rgb.shape[0])
    return _lab(rgb[y[inside].astype(int), x[inside].astype(int)].astype(float))


def _iris(rgb: NDArray[np.uint8], flat: NDArray[np.complex128]) -> Floats:
    """Sample below the pupil, where neither the lid's shadow nor a highlight usually is."""
    arc = np.outer((0.11, 0.13, 0.15), np.exp(1j * np.linspace(0.0, np.pi, 12)))
    places = [
        (flat[top] + flat[bottom]) / 2 + (flat[end] - flat[start]) * arc
        for start, end, top, bottom in _EYES
    ]
    colours = _colours_at(rgb, np.array(places))
    return colours[np.argsort(colours[:, 0])[len(colours) // 8 : len(colours) * 5 // 8]]


def _hair(rgb: NDArray[np.uint8], flat: NDArray[np.complex128], skin: Floats) -> Floats:
    """Sample above the forehead, leaving out what looks like skin or the wall behind."""
    middle, rays = flat[_BETWEEN_EYES], flat[_FOREHEAD] - flat[_BETWEEN_EYES]
    colours = _colours_at(rgb, middle + np.outer(np.linspace(1.15, 1.7, 12), rays))
    beyond = _colours_at(rgb, middle + np.outer((2.3, 2.5), rays[[0, -1]]))
    from_wall = np.linalg.norm(colours[:, None] - beyond, axis=2).min(axis=1, initial=np.inf)
    from_skin = np.linalg.norm((colours - skin) * _SCALP_WEIGHTS, axis=1)
    hair = colours[np.minimum(from_wall, from_skin) > _SAME_COLOUR]
    return np.asarray(hair if len(hair) > _LEAST_HAIR_SHARE * len(colours) else hair[:0])


def colours_of(rgb: NDArray[np.uint8], points: Floats) -> dict[str, int]:
    """Return the traits that can be seen: none in a grey picture, and no hair if it is hidden."""
    flat = points[:, 0] + 1j * points[:, 1]
    patch = 0.03 * abs(flat[263] - flat[33]) * np.array([0, 1, -1, 1j, -1j])
    skins = _colours_at(rgb, flat[_SKIN, None] + patch)
    if not len(skins) or np.hypot(*(skin := np.median(skins, axis=0))[1:]) < _LEAST_CHROMA:
        return {}
    tones = _paints(Face().changed(skin=byte).skin for byte in range(256))
    tone = _nearest(tones, skin * _SKIN_GAIN)
    traits = {"skin": tone}
    outer, inner = flat[np.array(_LIP_EDGES)]
    if len(lips := _colours_at(rgb, np.linspace(outer, inner, 6)[1:-1])):
        reds = _paints(Face().changed(skin=tone, lips=byte).lips for byte in range(256))
        # Comparing lips with the skin beside them cancels the light's colour.
        traits["lips"] = _nearest(reds - tones[tone], (np.median(lips, axis=0) - skin) * _LIPS_GAIN)
    if len(iris := _iris(rgb, flat)):
        traits["iris"] = _choice(IRISES, _SEEN_IRISES, iris)
    if len(hair := _hair(rgb, flat, skin)):
        traits["hair_colour"] = _choice(HAIR_COLOURS, _SEEN_HAIR, hair)
    return traits
