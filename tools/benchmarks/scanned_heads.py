"""Aligning and rigging the heads of ICT-FaceKit, whose true correspondence is known."""

import itertools
import statistics
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from content.heads.reading import HeadFile
from content.heads.side_files import read_landmarks
from engine.face.pieces import Floats
from engine.morphing.alignment import align, best_fit
from engine.morphing.landmarks import NEEDED, Landmarks
from engine.morphing.surfaces import Surface
from engine.rigging.rig import rigged
from engine.rigging.scans import Scan
from engine.rigging.sculpt import Sculpt
from tools.benchmarks.report import Figures

_SKIN_VERTICES, _FACE_VERTICES = 11_248, 9_409  # which come first in its files
_CELL_CM, _MM_PER_CM = 0.3, 10.0
_ICP_ROUNDS = 30


def _skin(sculpt: Sculpt) -> Surface:
    whole = Surface(sculpt.listed, sculpt.vertices["number"][sculpt.triangles])
    return whole.only(np.arange(len(whole.points)) < _SKIN_VERTICES)


def remeshed(surface: Surface, cell: float, rng: np.random.Generator) -> Surface:
    """The vertices in each cell of a grid become their mean, and then are shuffled."""
    cells = np.unique(np.rint(surface.points / cell), axis=0, return_inverse=True)[1].ravel()
    cells = rng.permutation(cells.max() + 1)[cells]
    points = np.column_stack([np.bincount(cells, one) for one in surface.points.T])
    triangles = cells[surface.triangles]
    has_area = (triangles != np.roll(triangles, 1, axis=1)).all(axis=1)
    return Surface(points / np.bincount(cells)[:, None], rng.permutation(triangles[has_area]))


def rigid_icp(source: Floats, starts: Floats, target: Floats, ends: Floats) -> Floats:
    """Return each source point's closest on the target, starting from the landmarks' best fit."""
    tree, fit = KDTree(target), best_fit(starts, ends, may_scale=False)
    for _ in range(_ICP_ROUNDS):
        fit = best_fit(source, target[tree.query(fit(source))[1]], may_scale=False)
    return np.asarray(target[tree.query(fit(source))[1]])


def _pair(heads: list[tuple[Sculpt, Landmarks]], rng: np.random.Generator) -> Figures:
    (source, starts), (whole, ends) = ((_skin(sculpt), marks) for sculpt, marks in heads)
    turn, shift = Rotation.from_rotvec(rng.normal(0, 0.3, 3)).as_matrix(), rng.normal(0, 5, 3)
    truth = whole.points @ turn + shift
    target = remeshed(Surface(truth, whole.triangles), _CELL_CM, rng)
    figures = {}

    def score(name: str, found: Floats) -> None:
        misses_mm = np.linalg.norm(found - truth, axis=1) * _MM_PER_CM
        figures[f"{name}_mm"] = misses_mm[:_FACE_VERTICES].mean()
        figures[f"{name}_whole_head_mm"] = misses_mm.mean()

    for label, names in (("align_9", NEEDED), ("align", tuple(starts))):
        first = np.array([starts[name] for name in names])
        second = np.array([ends[name] for name in names]) @ turn + shift
        start_s = time.perf_counter()
        found = (alignment := align(source, first, target, second)).carried(source.points)
        figures["align_s"] = time.perf_counter() - start_s
        score(label, found)
    score("spline_alone", alignment.warped)
    start_s = time.perf_counter()
    score("icp", rigid_icp(source.points, first, target.points, second))
    return figures | {"icp_s": time.perf_counter() - start_s}


def _speech(folder: Path) -> Figures:
    """Compare the rig's open mouth with the one that came with the head."""
    neutral, opened = (
        HeadFile.at(folder / f"{n}.obj").sculpt for n in ("generic_neutral_mesh", "jawOpen")
    )
    landmarks = read_landmarks(folder / "vertex_indices.json", neutral)
    start_s = time.perf_counter()
    talking = rigged(scan := Scan.of(neutral, landmarks))
    rig_s, numbers = time.perf_counter() - start_s, talking.vertices["number"]
    truth, own = (opened.listed - neutral.listed)[numbers], talking.targets["viseme_aa"]
    rest = replace(talking, points=talking.points * 100).surface
    upper, lower = (rest.nearest(scan.landmarks[name]) for name in ("upper_lip", "lower_lip"))
    is_teeth = talking.is_named("teeth")
    goes_down = [np.abs(one[is_teeth, 2]) > 0.05 * np.abs(one).max() for one in (own, truth)]
    return {
        "rig_s": round(rig_s, 2),
        "aa_opens_mm": round(1000 * float(own[upper, 2] - own[lower, 2]), 1),
        "aa_likeness": round(
            float(np.sum(own * truth) / np.linalg.norm(own) / np.linalg.norm(truth)), 3
        ),
        "teeth_on_the_right_jaw_share": round(float(np.mean(goes_down[0] == goes_down[1])), 3),
    }


def measure(folder: Path, scale: float) -> Figures:
    sculpts = [HeadFile.at(path).sculpt for path in sorted(folder.glob("identity*.obj"))]
    heads = [(one, read_landmarks(folder / "vertex_indices.json", one)) for one in sculpts]
    pairs, rng = list(itertools.permutations(heads, 2)), np.random.default_rng(0)
    runs = [_pair(list(pair), rng) for pair in pairs[: max(round(len(pairs) * scale), 1)]]
    means = {name: statistics.fmean(run[name] for run in runs) for name in runs[0]}
    ratios = [run["align_mm"] / run["icp_mm"] for run in runs]
    means |= {"align_ratio": means["align_mm"] / means["icp_mm"], "align_ratio_worst": max(ratios)}
    figures = {name: round(float(one), 3) for name, one in means.items()}
    return figures | {"pairs": len(runs)} | _speech(folder)
