"""Faces from photographs: on drawn heads of known sizes, and on portraits with marks."""

from pathlib import Path

import numpy as np

from engine.face.photo_sizes import (
    CHANGED_BY_A_SMILE,
    SIZES,
    distances_of,
    is_smiling,
    shipped_mapping,
)
from engine.face.pieces import Floats
from engine.tracking.landmarks import Landmarker
from engine.tracking.models import is_installed, model_folder
from game.storage.photographs import read_picture
from tools.benchmarks.known_faces import known_faces, pictures_of
from tools.benchmarks.report import Figures, note

TRAINING = 300, 0  # the count and the seed
_HELD_OUT, _HELD_OUT_SEED = 100, 1
_PORTRAITS = Path(__file__).parents[3] / "shared" / "data" / "faces"
_ACROSS, _DOWN, _NEAR_AN_END = 0, 1, 13
_CORNERS, _FACE_MARKS = [18, 22, 23, 27], [*range(115), *range(125, 134)]
# The same sizes between the marks of a WebMorph .tem file.
_MARKED = {
    "face_width": (_ACROSS, [109, 110], [112, 113]),
    "jaw_width": (_ACROSS, [125, 126], [132, 133]),
    "nose_length": (_DOWN, _CORNERS, [55]),
    "nose_to_mouth": (_DOWN, [55], [96, 101]),
    "eye_gap": (_ACROSS, [22], [23]),
    "eye_height": (_DOWN, [20, 25], [29, 32]),
    "eye_slant": (_DOWN, [18, 27], [22, 23]),
    "brow_height": (_DOWN, [73, 74, 79, 80], _CORNERS),
    "nose_width": (_ACROSS, [62, 63], [67, 68]),
    "mouth_width": (_ACROSS, [87], [93]),
    "upper_lip": (_DOWN, [89, 90, 91], [95, 96, 97]),
    "lower_lip": (_DOWN, [100, 101, 102], [105, 106, 107]),
    "chin_height": (_DOWN, [101], [129]),
    "chin_width": (_ACROSS, [127, 128], [130, 131]),
}


def drawn_examples(landmarker: Landmarker, count: int, seed: int) -> tuple[Floats, Floats]:
    """Return the distances in pictures of the game's heads, and the heads' true sizes."""
    faces = known_faces(count, seed)
    found = [landmarker.faces(one) for one in pictures_of(faces)]
    sizes = [[face[name] for name in SIZES] for face, one in zip(faces, found, strict=True) if one]
    return np.array([distances_of(one[0]) for one in found if one]), np.array(sizes, float)


def portrait_points(landmarker: Landmarker, path: Path) -> Floats:
    if (rgb := read_picture(path)) is None or not (faces := landmarker.faces(rgb)):
        raise ValueError(f"{path}: is not a picture of a face")
    return faces[0]


def _marked_sizes(path: Path) -> list[float]:
    flat = np.loadtxt(path, skiprows=1, max_rows=189) @ (1, 1j)
    level = flat / (flat[27] - flat[18])
    level /= level[_FACE_MARKS].std()
    marks = np.column_stack([level.real, level.imag])
    ends = (_MARKED[name] for name in SIZES)
    return [marks[to, axis].mean() - marks[start, axis].mean() for axis, start, to in ends]


def _correlations(kind: str, found: Floats, true: Floats) -> Figures:
    each = np.corrcoef(found.T, true.T).diagonal(len(SIZES)).round(2).tolist()
    return {f"photo_{kind}_r_{name}": one for name, one in zip(SIZES, each, strict=True)}


def portrait_figures(landmarker: Landmarker, folder: Path) -> Figures:
    neutral, smiling = (
        [portrait_points(landmarker, one) for one in sorted(folder.glob(f"*_{kind}.jpg"))]
        for kind in ("neutral", "smiling")
    )
    mapping = shipped_mapping()
    straight = np.array([list(mapping.sizes(one).values()) for one in neutral], float)
    smiles = np.array(
        [distances_of(b) - distances_of(a) for a, b in zip(neutral, smiling, strict=True)]
    )
    # The smile that is taken off each person is the mean of the others'.
    others = (
        mapping._replace(smile=(smiles.sum(axis=0) - own) / (len(smiles) - 1)) for own in smiles
    )
    smiled = np.array(
        [list(one.sizes(points).values()) for one, points in zip(others, smiling, strict=True)]
    )
    marked = np.array([_marked_sizes(one) for one in sorted(folder.glob("*_neutral.tem"))])
    kept = [name not in CHANGED_BY_A_SMILE for name in SIZES]
    nearest = np.linalg.norm((smiled[:, None] - straight)[..., kept], axis=2).argmin(axis=1)
    return _correlations("marks", straight, marked) | {
        "photo_people": len(neutral),
        "photo_nearest_to_self": int((nearest == np.arange(len(nearest))).sum()),
        "photo_smiles_noticed": sum(map(is_smiling, smiling)),
        "photo_smiles_imagined": sum(map(is_smiling, neutral)),
        "photo_sizes_near_an_end": int((np.abs(straight - 127.5) > 127.5 - _NEAR_AN_END).sum()),
    }


def measure(scale: float) -> Figures:
    if not is_installed() or not (folder := model_folder()):
        note("photographs are left out: `everstreet head photo` fetches the model that they need")
        return {}
    landmarker, count = Landmarker(folder), max(round(_HELD_OUT * scale), 4)
    distances, sizes = drawn_examples(landmarker, count, _HELD_OUT_SEED)
    # Drawn heads are far from the middle of real people, so the sliders' limits are left off.
    figures = _correlations("drawn", shipped_mapping().offsets(distances), sizes)
    return figures | (portrait_figures(landmarker, _PORTRAITS) if _PORTRAITS.is_dir() else {})
