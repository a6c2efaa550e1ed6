"""The builder's example heads, and the shape space that is trained on them."""

import functools
from importlib import resources

import numpy as np

from engine.face.dyes import Dye
from engine.face.eyes import brow, lashes, lid_edges
from engine.face.mouth import teeth_and_tongue
from engine.face.pieces import MIRROR, Floats, Indices, Piece, joined, pair
from engine.face.proportions import Proportions, moulded
from engine.face.skin import build_skin
from engine.face.skull import EYE_CENTRE, MOUTH_LEVEL, on_face, on_skull, rays_of
from engine.morphing.landmarks import LANDMARKS
from engine.morphing.shape_space import ShapeSpace, train

SPACE_FILE = "shape_space.npz"  # tools/train_faces.py writes it
TRAINING_COUNT = 160
_TRAINING_SEED = 0


def _plain_face(sizes: Proportions) -> Piece:
    return joined(build_skin(sizes), pair(joined(lashes(sizes), brow(sizes))), teeth_and_tongue())


@functools.cache
def usual_face() -> Piece:
    """Return all that changes shape in speech. Examples share its triangles, colours and marks."""
    return _plain_face(Proportions())


@functools.cache
def landmark_vertices() -> Indices:
    face, usual = usual_face(), Proportions()
    edges = "eye_outer", "eye_top", "eye_inner", "eye_bottom"
    places = dict(zip(edges, lid_edges(usual), strict=True))
    seen_from_ahead = {
        "nose_bridge": 0j,
        "nose_tip": -2.5j,
        "nose_base": -3.65j,
        "nose_wing": 1.2 - 3.3j,
        "brow": 3.35 + 2.85j,
        "upper_lip": 1j * (MOUTH_LEVEL + 0.5),
        "lower_lip": 1j * (MOUTH_LEVEL - 0.9),
    }
    places |= {name: on_face(np.array(at)) for name, at in seen_from_ahead.items()}
    from_within = {
        "cheek": (72, -12),
        "jaw": (54, -45.5),
        "chin_side": (29, -52.5),
        "chin": (0, -52.5),
    }
    places |= {name: on_skull(rays_of(*angles)) for name, angles in from_within.items()}
    parting = face.points[face.marks["is_parting"] > 0]
    places |= {"mouth_corner": parting[0], "lips_meet": parting[len(parting) // 4]}
    is_used = np.bincount(face.triangles.ravel(), minlength=len(face.points)) > 0
    vertices = []
    for name in LANDMARKS:
        place = places[name.removeprefix("right_").removeprefix("left_")]
        apart = np.square(face.points - place * (MIRROR if "left_" in name else 1)).sum(axis=1)
        dyes = (
            [Dye.BROW] if "brow" in name else [Dye.LIPS] if "lip" in name else [Dye.SKIN, Dye.LIPS]
        )
        is_allowed = is_used & np.isin(face.marks["dye"], dyes)
        vertices.append(np.where(is_allowed, apart, np.inf).argmin())
    return np.array(vertices)


def example_heads(count: int, seed: int) -> Floats:
    """Return the points of each example face, followed by the centre of its right eye."""
    chance = np.random.default_rng(seed)
    drawn = (Proportions.drawn(chance) for _ in range(count))
    return np.array(
        [moulded(one, np.vstack([_plain_face(one).points, EYE_CENTRE])) for one in drawn]
    )


def train_space() -> ShapeSpace:
    return train(example_heads(TRAINING_COUNT, _TRAINING_SEED), landmark_vertices())


@functools.cache
def shipped_space() -> ShapeSpace:
    """Load the shape space, trained beforehand since building the examples takes seconds."""
    with (resources.files(__package__) / SPACE_FILE).open("rb") as file, np.load(file) as arrays:
        return ShapeSpace.from_arrays(arrays)
