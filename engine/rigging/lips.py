"""Telling a still head's lips apart, and cutting them apart where they are one."""

import numpy as np

from engine.face.pieces import Floats, Indices
from engine.morphing.landmarks import Landmarks
from engine.morphing.surfaces import Surface
from engine.rigging.scans import Scan

_CORNERS = ("right_mouth_corner", "left_mouth_corner")
_SEED_CM = np.array([0.0, 0.5, 1.0])  # from where the lips meet to the top of the upper one


def parting_level(landmarks: Landmarks, x: Floats) -> Floats:
    right, left, middle = (landmarks[name] for name in (*_CORNERS, "lips_meet"))
    share = np.where(x > middle[0], (x - middle[0]) / (right[0] - middle[0]), 0.0)
    other = np.where(x < middle[0], (x - middle[0]) / (left[0] - middle[0]), 0.0)
    rises = [
        (end[2] - middle[2]) * np.minimum(t, 1.0) ** 2 for end, t in ((right, share), (left, other))
    ]
    return np.asarray(middle[2] + rises[0] + rises[1])


def _on_skin(scan: Scan, place: Floats) -> int:
    skin = scan.is_skin.nonzero()[0]
    return int(scan.places[skin[np.square(scan.sculpt.points[skin] - place).sum(axis=1).argmin()]])


def _seeds(scan: Scan) -> list[int]:
    middle = scan.landmarks["lips_meet"]
    return [
        _on_skin(scan, scan.landmarks.get(name, middle + _SEED_CM * np.array([1, 1, side])))
        for name, side in (("upper_lip", 1), ("lower_lip", -1))
    ]


def _slit(scan: Scan) -> Indices:
    """Return the sewn surface's path between the mouth's corners that is nearest the parting."""
    x, y, z = scan.sewn.points.T
    stretched = np.column_stack([x, y, 6.0 * (z - parting_level(scan.landmarks, x))])
    ends = [_on_skin(scan, scan.landmarks[name]) for name in _CORNERS]
    return Surface(stretched, scan.sewn.triangles).path(*ends)


def _is_open(scan: Scan) -> bool:
    """A mouth is open if the way from lip to lip is round a corner, or through the cavity."""
    way = scan.sewn.points[scan.sewn.path(*_seeds(scan))] - scan.landmarks["lips_meet"]
    width = np.ptp([scan.landmarks[name][0] for name in _CORNERS])
    return bool(np.abs(way[:, 0]).max() > 0.3 * width or way[:, 1].min() < -0.3 * width)


def with_lips_apart(scan: Scan) -> Scan:
    if _is_open(scan):
        return scan
    sculpt, slit = scan.sculpt, _slit(scan)
    if len(slit) < 3:
        raise ValueError("the mesh has too few vertices between the corners of its mouth")
    banks, (x, _, z) = scan.sewn.banks_of(slit), sculpt.points[sculpt.triangles].mean(axis=1).T
    above = z - parting_level(scan.landmarks, x)
    lower = min(np.unique(banks[banks >= 0]), key=lambda bank: above[banks == bank].mean())
    moves = np.isin(scan.places, slit[1:-1])[sculpt.triangles] & (banks == lower)[:, None]
    copied, copies = np.unique(sculpt.triangles[moves], return_inverse=True)
    triangles, count = sculpt.triangles.copy(), len(sculpt.points)
    triangles[moves] = count + copies
    cut = sculpt.rebuilt(np.r_[np.arange(count), copied], triangles)
    cut.points[count:, 2] -= 0.004  # or it would be taken for a seam, and sewn up again
    return Scan(cut, scan.landmarks)


def lip_sides(scan: Scan) -> Floats:
    """Return 1 for each vertex that is nearer the upper lip along the surface, and else -1."""
    to_upper, to_lower = np.minimum(scan.sewn.ways_from(_seeds(scan)), 1e9)
    lead, corners = to_lower - to_upper, [_on_skin(scan, scan.landmarks[n]) for n in _CORNERS[::-1]]
    x = scan.sewn.points[:, 0]
    even = np.interp(x, x[corners], lead[corners])  # the sides meet at the corners
    return np.where(lead >= even, 1.0, -1.0)[scan.places]


def lip_edges(scan: Scan, sides: Floats) -> tuple[int, int] | None:
    """Return the upper lip's lowest vertex and the lower lip's highest, in the middle."""
    x, y, z = (scan.sculpt.points - scan.landmarks["lips_meet"]).T
    is_near = scan.is_skin & (np.abs(x) < 0.6) & (y > -0.8) & (np.abs(z) < 2.0)
    upper, lower = (np.where(is_near & (sides == side), side * z, np.inf) for side in (1, -1))
    has_both = np.isfinite([upper.min(), lower.min()]).all()
    return (int(upper.argmin()), int(lower.argmin())) if has_both else None
