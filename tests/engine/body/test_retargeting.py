"""An imported clip is played on the game's body, and its limbs are compared with the source's."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from content.files import PackError
from content.motion.amc import read_amc
from content.motion.bvh import read_bvh
from content.motion.emotes import read_emote
from engine.body import joints
from engine.body.animator import Animator
from engine.body.emotes import SKELETON, EmoteDecoder, animation_of
from engine.body.naming import counterparts
from engine.body.retargeting import ROAMING_M, retargeted
from engine.motion.clips import Clip, Skeleton
from engine.motion.kinematics import poses_of
from engine.motion.packing import pack
from tests.mocap import bvh_text, posed_amc, posed_bvh, waves
from tests.people import NAMINGS, name_in, person_bvh, renamed, with_bones_along
from tests.support import shared_path

BONES = (
    ("arm", "forearm", joints.SHOULDER),
    ("forearm", "hand", joints.ELBOW),
    ("thigh", "shin", joints.HIP),
    ("shin", "foot", joints.KNEE),
)
BLENDED = 30  # frames, by when the clip has wholly taken over


@pytest.fixture
def emote(tmp_path):
    def make(text):
        (tmp_path / "a.bvh").write_text(text)
        return read_emote(tmp_path / "a.bvh")

    return make


def played(data):
    """The joints' places on each frame."""
    animator, animation, places = Animator(), animation_of(data), []
    animator.play(animation)
    for frame in range(len(animation.poses) - 6):
        animator.advance((frame > 0) / 30, 0j, 0.0, 0.0)
        places.append(animator.places.copy())
    return np.array(places)


def worst_limb_deg(places, source, naming, step=1):
    """With the one turn of the whole that fits best."""
    ours, theirs = [], []
    for side, mark in ((joints.RIGHT, "r"), (joints.LEFT, "l")):
        for upper, lower, joint in BONES:
            first, second = (source[name_in(naming, mark, one)][0] for one in (upper, lower))
            own = joints.on_side(joint, side)
            ours.append((places[:, own + 1] - places[:, own])[BLENDED:])
            theirs.append((second - first)[::step][BLENDED : len(places)])
    ours, theirs = (np.concatenate(one) for one in (ours, theirs))
    ours, theirs = (one / np.linalg.norm(one, axis=1, keepdims=True) for one in (ours, theirs))
    turn = Rotation.align_vectors(ours, theirs)[0]
    return np.degrees(np.arccos(np.minimum((turn.apply(theirs) * ours).sum(axis=1), 1))).max()


@pytest.mark.parametrize("naming", NAMINGS)
def test_limbs_lie_as_the_sources_do_whoever_named_them(emote, naming):
    text = person_bvh(naming)
    assert worst_limb_deg(played(emote(text)), posed_bvh(text), naming) < 4.0


@pytest.mark.parametrize(
    "way", [{"up": "z"}, {"unit_cm": 100}, {"unit_cm": 2.54}, {"fps": 120, "frames": 240}]
)
def test_axes_units_and_frame_rates_make_no_difference(emote, way):
    usual, other = played(emote(person_bvh())), played(emote(person_bvh(**way)))
    np.testing.assert_allclose(other, usual, atol=0.025)
    assert usual[30, joints.on_side(joints.KNEE, joints.LEFT), 1] > 0.2  # its left knee is raised


@pytest.fixture
def facings(tmp_path):
    def of(text, from_s=0.0):
        (tmp_path / "a.bvh").write_text(text)
        return retargeted(read_bvh(tmp_path / "a.bvh"), from_s).facings

    return of


def worst_deg(first, second):
    traces = np.einsum("fjab,fjab->fj", first, second)
    return np.degrees(np.arccos(np.minimum((traces - 1) / 2, 1))).max(axis=0)


@pytest.mark.parametrize("axis", [(1, 0, 0), (0, 1, 0), (0, 0, -1)])
def test_bones_may_lie_along_any_axis_in_a_clip_that_opens_bent(facings, axis):
    text = person_bvh(frames=120)
    errors = worst_deg(facings(with_bones_along(text, axis, 30)), facings(text, 1.0)[:90])
    assert errors.max() < 3.0, dict(zip(joints.NAMES, errors.round(), strict=False))


@pytest.mark.parametrize("form", ["Take7Bob_{}", "bob{}", "{}_jnt", "rig:{}_03"])
def test_names_may_have_any_prefix_or_suffix(facings, caplog, form):
    caplog.set_level("INFO")
    text = person_bvh("biovision")
    assert np.allclose(facings(renamed(text, lambda _, name: form.format(name))), facings(text))
    assert "by shape" not in caplog.text


@pytest.mark.parametrize(
    "make",
    [
        person_bvh,
        lambda: person_bvh(up="z", unit_cm=100, droop=1.0),
        lambda: with_bones_along(person_bvh(), (1, 0, 0)),
        lambda: shared_path("data/mocap/bvh/cmu_10_03.bvh").read_text(),
        lambda: shared_path("data/mocap/bvh/fair_dab.bvh").read_text(),
        lambda: shared_path("data/mocap/bvh/pymo_walk.bvh").read_text(),
    ],
)
def test_a_skeleton_whose_names_say_nothing_is_known_by_its_shape(facings, make):
    text = make()
    errors = worst_deg(facings(renamed(text, lambda k, _: f"bone{k}")), facings(text))
    assert errors.max() < 0.01, dict(zip(joints.NAMES, errors.round(), strict=False))


def test_joints_that_only_twist_are_not_taken_for_elbows():
    clip = read_amc(shared_path("data/mocap/amc/02_01.amc"))
    named = clip.skeleton.joints
    nameless = Skeleton(tuple(one._replace(name=f"j{k}") for k, one in enumerate(named)))
    found = counterparts(nameless, poses_of(nameless, clip.values[::10]).points_cm)
    limbs = joints.SHOULDER, joints.ELBOW, joints.HIP, joints.KNEE, joints.ANKLE
    names = [named[found[one]].name for one in limbs]
    assert names == ["rhumerus", "rradius", "rfemur", "rtibia", "rfoot"]


def test_packing_reports_its_progress():
    shares = []
    pack(Clip(SKELETON, 1.0, np.zeros((8, len(SKELETON.owners)))), 1.0, shares.append)
    assert shares == [0.5, 1.0]


def test_arms_that_rest_in_an_a_are_followed_too(emote):
    text = person_bvh(droop=1.0)
    assert worst_limb_deg(played(emote(text)), posed_bvh(text), "mixamo") < 4.0


def test_it_stands_on_the_floor_and_a_clip_that_travels_stays_by_the_player(emote):
    places = played(emote(person_bvh(frames=150, speed=1.5)))[BLENDED:]
    assert np.median(places[:, joints.TOES, 2]) == pytest.approx(0.02, abs=0.03)
    assert ROAMING_M - 0.1 < np.hypot(*places[:, joints.ROOT, :2].T).max() < ROAMING_M + 0.1


@pytest.mark.parametrize("name", ["02_01", "131_04"])
@pytest.mark.slow
def test_real_captures_keep_their_limbs(name):
    path = shared_path(f"data/mocap/amc/{name}.amc")
    asf = path.with_name(name.split("_")[0] + ".asf")
    source = posed_amc(asf.read_text(), path.read_text())
    places = played(read_emote(path))
    assert worst_limb_deg(places, source, "cmu", 4) < 5.0


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (bvh_text(waves(9, 15)), "no joint that is known as a right shoulder.*'Hips', 'Chest'"),
        (person_bvh(frames=61, fps=1), r"lasts 61.0 s, and an emote may last 60 s"),
        (person_bvh().replace("OFFSET 0.0 -42.0", "OFFSET 0.0 0.0"), "a bone of no length"),
    ],
    ids=["no person", "long", "no shin"],
)
def test_what_can_be_no_emote_is_refused_with_the_cause(emote, text, cause):
    with pytest.raises(PackError, match=f"a.bvh: .*{cause}"):
        emote(text)


def test_a_stream_plays_as_far_as_it_has_come(emote):
    data, decoder, ready_s = emote(person_bvh(frames=360)), EmoteDecoder(), set()
    for size in range(0, len(data), 50):
        decoder.feed(data[:size], is_whole=False)
        ready_s.add(round(decoder.animation.ready_s) if decoder.animation else None)
    decoder.feed(data, is_whole=True)
    assert ready_s == {None, 0, 4, 8}
    assert np.array_equal(decoder.animation.numbers, animation_of(data).numbers)


def test_a_cut_or_damaged_stream_is_an_error_and_nothing_worse(emote):
    data = emote(person_bvh())
    for at in range(0, len(data), 7):
        for bad in (data[:at], data[:at] + bytes([data[at] ^ 16]) + data[at + 1 :]):
            with pytest.raises(ValueError, match=r"\w+ \w+"):
                animation_of(bad)


def test_a_strangers_clip_must_be_on_our_skeleton_and_short_and_cannot_wander(tmp_path):
    (tmp_path / "a.bvh").write_text(person_bvh())
    with pytest.raises(ValueError, match="unknown joint, 'Hips'"):
        animation_of(pack(read_bvh(tmp_path / "a.bvh"), 1.0))
    still = Clip(SKELETON, 1 / 30, np.zeros((1801, 3 + 3 * len(SKELETON.joints))))
    with pytest.raises(ValueError, match="at most 60 s"):
        animation_of(pack(still, 1.0))
    assert np.abs(played(pack(replace(still, values=still.values[:60] + 1e6), 1.0))).max() < 5.0
