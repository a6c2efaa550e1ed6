"""The head, measured on its mesh."""

import struct
from collections import Counter
from itertools import combinations, pairwise

import numpy as np
import pygltflib
import pytest

from engine.core.performing import EXPRESSIONS, VISEMES
from engine.face.appearance import Appearance, appearance_of
from engine.face.figure import build_figure
from engine.face.gltf import head_as_glb
from engine.face.proportions import Proportions
from engine.face.skin import build_skin
from engine.face.skull import EYE_RADIUS
from engine.face.traits import Face
from tests.engine.face.measuring import mouth_width_m, seen_from_the_front
from tools.benchmarks.face_flaws import SHUT_M, lip_gap_m

OTHER_PROPORTIONS = Appearance(
    Face().changed(jaw_width=240, nose_length=220, eye_gap=230, mouth_width=200)
)


@pytest.fixture(params=[Appearance(), OTHER_PROPORTIONS], ids=["usual", "other proportions"])
def head(request):
    return build_figure(request.param).head


def viseme(name):
    return {f"viseme_{name}": 1.0}


def test_a_head_has_four_to_ten_thousand_triangles(head):
    models = head.face, head.hair, *(ball for ball, _ in head.eyes)
    assert 4000 < sum(len(model.triangles) for model in models) <= 10_000


def test_the_skin_is_one_surface_and_its_own_mirror_image():
    skin = build_skin(Proportions())
    edges = Counter(
        edge for a, b, c in skin.triangles.tolist() for edge in ((a, b), (b, c), (c, a))
    )
    assert max(edges.values()) == 1
    open_at = skin.points[[a for a, b in edges if (b, a) not in edges]]
    is_pole = np.abs(open_at[:, 0]) < 1e-6  # the crown, under the chin, and the throat
    is_in_eye = np.abs(np.abs(open_at[:, 0]) + 1j * open_at[:, 2] - 3.35) < 2.0
    assert (is_pole | is_in_eye).all()
    mirrored = skin.points[::7] * (-1, 1, 1)
    assert np.linalg.norm(mirrored[:, None] - skin.points, axis=2).min(axis=1).max() < 0.01


@pytest.mark.parametrize("expression", EXPRESSIONS)
def test_the_lips_shut_for_p_whatever_the_mood(head, expression):
    assert lip_gap_m(head, viseme("PP") | {f"{expression}_speaking": 1.0}) < SHUT_M


def test_vowels_have_their_shapes(head):
    gaps = {name: lip_gap_m(head, viseme(name)) for name in VISEMES}
    widths = {name: mouth_width_m(head, viseme(name)) for name in VISEMES}
    assert gaps["sil"] < SHUT_M
    assert gaps["aa"] == max(gaps.values()) > 0.02
    assert gaps["aa"] > gaps["E"] > gaps["I"]
    assert widths["I"] > widths["E"] > widths["sil"] > widths["O"] > widths["U"]


def test_no_two_visemes_are_within_two_millimetres_of_each_other(head):
    for first, second in combinations(VISEMES, 2):
        apart = head.targets[f"viseme_{first}"] - head.targets[f"viseme_{second}"]
        assert np.linalg.norm(apart[:, :3], axis=1).max() > 0.002, (first, second)


@pytest.mark.parametrize(
    ("weights", "shows"),
    [
        ({}, False),
        (viseme("PP"), False),
        ({"smile": 1}, False),
        (viseme("FF"), True),
        (viseme("SS"), True),
    ],
)
def test_teeth_show_only_when_they_should(head, weights, shows):
    x, z = np.meshgrid(np.linspace(-0.03, 0.03, 13), np.linspace(-0.07, -0.04, 16))
    red, _, blue, _ = head.face.colours[seen_from_the_front(head, weights, x, z)[1]].T / 255
    assert (blue > 0.85 * red).any() == shows


def test_lids_cover_the_eye_when_shut_and_never_cut_into_it(head):
    x, z = np.meshgrid(np.linspace(-0.015, 0.017, 9), np.linspace(-0.014, 0.014, 15))
    centre = head.eyes[0][1]
    ball = centre[1] + np.sqrt((EYE_RADIUS / 100) ** 2 - x**2 - z**2).ravel()
    covered = [
        (seen_from_the_front(head, {"blink": share}, x + centre[0], z)[0] > ball).reshape(x.shape)
        for share in (0.0, 0.3, 0.6, 1.0)
    ]
    assert not covered[0][7, 4]
    assert covered[-1].all()
    for earlier, later in pairwise(covered):
        assert (later >= earlier).all()


def test_guides_differ_by_their_keys():
    assert len({appearance_of(key) for key in range(30)}) > 25


def test_an_exported_head_is_the_same_head_turned_to_gltfs_axes():
    figure = build_figure(Appearance())
    data = head_as_glb(figure)
    assert struct.unpack("<4sII", data[:12]) == (b"glTF", 2, len(data))
    file = pygltflib.GLTF2.load_from_bytes(data)
    (face,) = file.meshes[0].primitives
    names = file.meshes[0].extras["targetNames"]
    assert names[:21] == [*(f"viseme_{name}" for name in VISEMES), *EXPRESSIONS]

    def points(accessor):
        view = file.bufferViews[file.accessors[accessor].bufferView]
        return np.frombuffer(file.binary_blob(), "<f4", view.byteLength // 4, view.byteOffset)

    opened = points(face.attributes.POSITION) + points(face.targets[10]["POSITION"])
    x, y, z = figure.head.blended(viseme("aa"))[:, :3].T
    assert opened == pytest.approx(np.column_stack([-x, z, y]).ravel(), abs=1e-6)
