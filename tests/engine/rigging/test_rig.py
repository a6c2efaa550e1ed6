"""Still heads that are made to talk."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from content.heads.reading import HeadFile
from content.heads.side_files import read_landmarks
from engine.core.performing import EXPRESSIONS, VISEMES
from engine.face.examples import example_heads, usual_face
from engine.face.making import build_head
from engine.face.traits import Face
from engine.morphing.surfaces import Surface
from engine.rigging.rig import rigged
from engine.rigging.scans import Scan, morphed
from engine.rigging.sculpt import Sculpt, plain_vertices
from tests.heads import LANDMARK_VERTICES, NEEDED_VERTICES, mask, pulled, skin_only
from tests.support import shared_path
from tools.benchmarks.face_flaws import LIP_LOOP
from tools.benchmarks.scanned_heads import remeshed


def scan_of(points, triangles, landmarks=NEEDED_VERTICES):
    used, corners = np.unique(triangles, return_inverse=True)
    sculpt = Sculpt(points[used], corners.reshape(-1, 3), plain_vertices(used), points)
    places = {name: points[at] if isinstance(at, int) else at for name, at in landmarks.items()}
    return Scan.of(sculpt, places)


def seen_ahead(sculpt, target, place_m):
    """How far behind a place the first thing is that is seen through it."""
    surface = Surface(sculpt.points + sculpt.targets[target], sculpt.triangles)
    return (place_m - surface.first_hit(place_m + np.array([0, 1, 0]), np.array([0, -1.0, 0])))[1]


def check_that_it_talks(scan):
    talking, lips = rigged(scan), scan.landmarks["lips_meet"] / 100
    assert {*(f"viseme_{name}" for name in VISEMES), *EXPRESSIONS, "blink"} <= set(talking.targets)
    places = [lips + np.array([x, 0, z]) for x in (-0.008, 0.001, 0.009) for z in (-0.006, -0.009)]
    assert min(seen_ahead(talking, "viseme_aa", place) for place in places) > 0.005
    for shut in ("viseme_sil", "viseme_PP"):
        assert max(seen_ahead(talking, shut, place) for place in places) < 0.004
    is_crown = talking.points[:, 2] > 0.03
    assert not talking.targets["viseme_aa"][is_crown].any()
    return talking


@pytest.mark.parametrize("scale", [0.01, 1.0, 37.0])
def test_the_games_own_head_in_any_size_and_pose_gets_its_own_visemes(scale):
    face, turn = usual_face(), Rotation.from_rotvec((0.7, 2.0, -0.5)).as_matrix()
    talking = check_that_it_talks(scan_of(scale * face.points @ turn + 9, face.triangles))
    numbers, own = talking.vertices["number"], build_head(Face()).targets
    is_lip = np.isin(numbers, LIP_LOOP)
    for name in ("viseme_aa", "viseme_U", "viseme_PP", "smile"):
        assert talking.targets[name][is_lip] == pytest.approx(
            own[name][numbers[is_lip], :3], abs=0.002
        )


def test_a_mask_has_its_mouth_cut_open_and_is_given_teeth_and_a_throat():
    talking = check_that_it_talks(scan_of(*mask()))
    red, _, blue, _ = talking.vertices["colour"][talking.is_named("mouth")].T
    assert (red.min() < 0.3, blue.max() > 0.9) == (True, True)


def test_lips_that_were_scanned_apart_are_shut():
    points, triangles = skin_only()
    talking = rigged(scan_of(points + pulled(jaw=0.25), triangles, LANDMARK_VERTICES))
    middle = LIP_LOOP[[len(LIP_LOOP) // 4, 3 * len(LIP_LOOP) // 4]]
    assert np.ptp(talking.points[np.isin(talking.vertices["number"], middle), 2]) < 0.0005


def test_a_morph_ends_at_each_head_though_their_meshes_differ():
    (first, second), triangles = example_heads(2, 3)[:, :-1], skin_only()[1]
    other = remeshed(Surface(second, triangles), 0.3, np.random.default_rng(0))
    ends = {name: second[at] for name, at in LANDMARK_VERTICES.items()}
    scans = scan_of(first, triangles, LANDMARK_VERTICES), scan_of(*other, ends)
    between, targets = morphed(*scans, 0.25)
    truth = scan_of(second, triangles, LANDMARK_VERTICES).sculpt.points
    assert between.sculpt.points + targets["first"] == pytest.approx(scans[0].sculpt.points)
    misses = [
        np.linalg.norm(between.sculpt.points + one - truth, axis=1) for one in targets.values()
    ]
    assert misses[1].mean() < misses[0].mean() / 3


def swapped(name):
    return name.replace("right", "?").replace("left", "right").replace("?", "left")


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (dict.fromkeys(NEEDED_VERTICES, 5), "all in one place"),
        ({"chin": NEEDED_VERTICES["lips_meet"]}, "lips_meet and chin are in one place"),
        ({"chin": np.array([0, 12.0, -11])}, "chin is not on the mesh"),
        ({"lips_meet": LANDMARK_VERTICES["nose_bridge"]}, "lips_meet is far from where a face has"),
        ({swapped(name): at for name, at in NEEDED_VERTICES.items()}, "left and right swapped"),
    ],
)
def test_landmarks_that_cannot_be_right_are_refused(changes, cause):
    with pytest.raises(ValueError, match=cause):
        scan_of(*skin_only(), NEEDED_VERTICES | changes)


@pytest.mark.parametrize("names", [NEEDED_VERTICES, LANDMARK_VERTICES], ids=["9", "27"])
@pytest.mark.slow
def test_a_scanned_head_talks_and_blinks_and_its_eyes_turn_as_balls(names):
    folder = shared_path("data/heads/ict")
    sculpt = HeadFile.at(folder / "identity002.obj").sculpt
    places = read_landmarks(folder / "vertex_indices.json", sculpt)
    scan = Scan.of(sculpt, {name: places[name] for name in names})
    talking = check_that_it_talks(scan)
    is_ball = talking.is_named("sclera", "iris")
    assert (talking.targets["look_left"].any(axis=1) <= is_ball).all()
    assert not talking.targets["anger"][is_ball].any()
    pupil = (scan.landmarks["left_eye_inner"] + scan.landmarks["left_eye_outer"]) / 200
    assert seen_ahead(talking, "blink", pupil) < seen_ahead(talking, "viseme_sil", pupil) - 0.0003
