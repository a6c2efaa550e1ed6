"""The form of the head, as a field of distances: rounded masses that melt into each other."""

import numpy as np

from engine.face.pieces import Floats, Numbers, blob

EYE_RADIUS = 2.5
EYE_CENTRE = np.array([3.15, 4.75, 0.0])
LID_RADIUS = EYE_RADIUS + 0.2
MOUTH_LEVEL = -5.35
_FURTHEST = 14.0
_HALVINGS = 16


def _mass(points: Floats, centre: Numbers, radii: Numbers) -> Floats:
    scaled = (points - centre) / radii
    return np.asarray((np.sqrt(np.einsum("...k,...k", scaled, scaled)) - 1.0) * np.min(radii))


def _melted(first: Floats, second: Floats, softness: float) -> Floats:
    overlap = np.maximum(softness - np.abs(first - second), 0.0) / softness
    return np.asarray(np.minimum(first, second) - overlap**3 * softness / 6)


def _distance(points: Floats) -> Floats:
    """Return the signed distance to the skull, which is negative inside."""
    points = np.concatenate([np.abs(points[..., :1]), points[..., 1:]], axis=-1)
    form = _mass(points, (0, -0.7, 2.4), (7.7, 8.7, 8.3))
    for centre, radii, softness in (
        ((0, 1.3, -3.0), (6.1, 6.3, 5.7), 3.5),  # jaw
        ((0, 5.0, -7.1), (2.3, 2.3, 1.9), 3.2),  # chin
        ((3.2, 3.8, -3.4), (2.7, 2.9, 2.7), 2.6),  # cheek
        ((0, 5.5, -5.1), (2.9, 2.5, 2.2), 1.2),  # round the teeth
    ):
        form = _melted(form, _mass(points, centre, radii), softness)
    form = form + 0.75 * blob(points, (2.8, 7.6, 0.1), (2.2, 2.5, 2.0))  # the eye's socket
    for centre, radii, softness in (
        (tuple(EYE_CENTRE), (LID_RADIUS,) * 3, 0.6),
        ((0, 7.45, -1.8), (0.7, 0.95, 1.6), 1.5),  # the bridge of the nose
        ((0, 8.45, -2.55), (0.82, 0.9, 0.76), 1.0),
        ((0.82, 7.9, -2.88), (0.56, 0.62, 0.48), 0.45),  # its wings
    ):
        form = _melted(form, _mass(points, centre, radii), softness)
    return form


def _surface(starts: Floats, rays: Floats) -> Floats:
    reached, step = np.zeros((*starts.shape[:-1], 1)), _FURTHEST
    for _ in range(_HALVINGS):
        step /= 2
        reached += step * (_distance(starts + rays * (reached + step)) < 0.0)[..., None]
    return np.asarray(starts + rays * reached)


def rays_of(azimuth_deg: Numbers, elevation_deg: Numbers) -> Floats:
    """Azimuth is from straight ahead, towards the right ear."""
    azimuth, elevation = np.broadcast_arrays(np.radians(azimuth_deg), np.radians(elevation_deg))
    flat = np.cos(elevation)
    return np.stack([flat * np.sin(azimuth), flat * np.cos(azimuth), np.sin(elevation)], axis=-1)


def on_skull(rays: Floats) -> Floats:
    return _surface(np.zeros_like(rays), rays)


def on_face(places: Numbers) -> Floats:
    """Return the points of the face that are seen from the front at x + i z."""
    x, z = np.real(places), np.imag(places)
    return _surface(np.stack([x, np.full_like(x, 2.0), z], axis=-1), np.array([0.0, 1, 0]))
