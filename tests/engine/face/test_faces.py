"""Faces from measurements, and their codes."""

from dataclasses import replace

import numpy as np
import pytest

from engine.face.appearance import appearance_of, pitch_of
from engine.face.examples import shipped_space, train_space, usual_face
from engine.face.making import build_head
from engine.face.traits import MOST_BYTES, TRAITS, Face, random_face
from engine.morphing.landmarks import MEASUREMENTS
from tools.benchmarks.face_flaws import SHUT_M, flaws_mm
from tools.benchmarks.faces import held_out_errors

SIZES = [name for name, trait in TRAITS.items() if trait.range_mm]


def is_flawless(head):
    gap_mm, teeth_mm, eyes_mm = flaws_mm(head).values()
    return gap_mm < 1000 * SHUT_M and teeth_mm < 0 and eyes_mm < 0


def test_the_measurements_of_held_out_heads_are_met_within_a_millimetre():
    errors = held_out_errors(8)
    assert errors["measurement_error_worst_mm"] < 1 < errors["mean_face_error_mm"]
    assert errors["surface_error_mm"] < errors["mean_face_surface_error_mm"] / 5


@pytest.mark.parametrize("byte", [0, 255])
def test_each_slider_at_its_end_gives_its_millimetres_and_leaves_the_others(byte):
    for name in SIZES:
        face = Face().changed(**{name: byte})
        made_mm = 1000 * shipped_space().measure(build_head(face).face.shape[:, :3])
        assert dict(zip(MEASUREMENTS, made_mm, strict=True)) == pytest.approx(
            face.measurements_mm(), abs=1
        )


@pytest.mark.parametrize("byte", [0, 255])
def test_a_face_with_every_slider_at_one_end_is_whole(byte):
    assert is_flawless(build_head(Face().changed(**dict.fromkeys([*SIZES, "age"], byte))))


@pytest.mark.slow
def test_in_200_random_faces_the_lips_shut_and_nothing_pokes_through():
    assert [key for key in range(200) if not is_flawless(build_head(random_face(key)))] == []


@pytest.mark.parametrize(
    ("mark", "flaw"), [("is_bone", "teeth_out_mm"), ("upper_lid", "eyes_out_mm")]
)
def test_flaws_are_noticed(mark, flaw):
    head = build_head(Face())
    shape = head.face.shape.copy()
    shape[usual_face().marks[mark] > 0, 1] += 0.012 if mark == "is_bone" else -0.004
    assert flaws_mm(replace(head, face=replace(head.face, shape=shape)))[flaw] > 0


@pytest.mark.slow
def test_the_shipped_shape_space_is_what_the_builder_trains():
    fresh = train_space()
    sizes = np.array([random_face(1).measurements_mm()[name] for name in MEASUREMENTS]) / 10
    assert shipped_space().face(sizes) == pytest.approx(fresh.face(sizes), abs=0.005)


def test_no_two_of_a_thousand_guides_look_or_sound_alike():
    assert len({appearance_of(key).face for key in range(1000)}) == 1000
    assert len({pitch_of(key) for key in range(100)}) == 100


def test_a_stored_code_is_still_the_same_face():
    face = Face.from_code("AGYZS4JKBMM5DGKILPGDAZOAZ3JGZHGCYKKAIAAAAAAAENFRRRITE")
    chosen = [face.choice(name) for name, trait in TRAITS.items() if trait.choices]
    assert chosen == ["Amber", "Chestnut", "Bun", "None", "None", "None"]
    assert (face.skin, face.measurements_mm()["face_width"]) == (
        "#9e6845",
        pytest.approx(140.24, abs=0.01),
    )


def test_a_code_may_be_typed_loosely_and_a_slip_is_noticed():
    code = (face := random_face(5)).code
    assert Face.from_code(f" {code[:9].lower()}-{code[9:]}\n") == face
    for wrong in ("", "é", code[:-3], code[:20] + "AB"[code[20] == "A"] + code[21:]):
        with pytest.raises(ValueError, match="a letter is wrong or missing"):
            Face.from_code(wrong)


@pytest.mark.parametrize("data", [b"", b"\x07", b"\xff" * MOST_BYTES])
def test_any_bytes_are_a_face_and_a_newer_games_traits_are_kept(data):
    assert np.isfinite(build_head(Face(data)).face.shape).all()
    assert Face(data).changed(age=3).data[len(TRAITS) :] == data[len(TRAITS) :]
