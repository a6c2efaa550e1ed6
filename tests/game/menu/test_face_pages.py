"""A face from a photograph, and one feature from another face."""

import json
import time

import numpy as np
import pytest
from PIL import Image

from engine.face.animation import HeadState
from engine.face.appearance import Appearance
from engine.face.features import FEATURES, with_feature
from engine.face.figure import build_figure
from engine.face.photo_sizes import CHANGED_BY_A_SMILE, SIZES
from engine.face.traits import TRAITS, Face, random_face
from engine.tracking import models
from engine.tracking.landmarks import Landmarker
from game.services.browser.devices import BrowserDevices
from game.storage.photographs import Refusal, likeness_in, read_picture
from game.storage.settings import face_of
from game.workshop.heads.portraits import PortraitCamera
from tests.game.menus import RIGHT, ROBIN, main_menu, saved
from tests.game.window import PATIENCE_S
from tests.support import shared_path
from tools.benchmarks.photo_faces import portrait_figures

OWN = face_of(ROBIN)
BROAD = Face().changed(face_width=240, jaw_width=240, skin=230, hair="Short", hair_colour="Black")
NARROW = Face().changed(face_width=20, jaw_width=20, skin=20, hair="Short", hair_colour="Copper")


def changes(before, after):
    return {name for name in TRAITS if before[name] != after[name]}


def until(player, is_done):
    deadline = time.monotonic() + PATIENCE_S
    while not is_done():
        assert time.monotonic() < deadline, player.texts
        player.frame(elapsed_s=0.0)
        time.sleep(0.002)


def type_in(player, caption, text):
    player.click(caption)
    player.type(text)
    player.press("enter")


@pytest.fixture
def landmarker(face_models):
    return Landmarker(face_models)


def drawn(display, face, left_deg=0.0, **weights):
    camera = PortraitCamera(display, build_figure(Appearance(face)))
    picture = camera.picture(HeadState(weights), left_deg, 0.32)
    camera._camera.close()
    return np.asarray(picture)[:, 170:470].copy()


def test_a_feature_changes_only_its_own_traits_and_every_size_is_in_one():
    first, second = Face(bytes(30) + b"later"), Face(bytes([1] * 30))
    for name, traits in FEATURES.items():
        mixed = with_feature(first, name, second)
        assert (changes(first, mixed), mixed.data[30:]) == (set(traits), b"later")
    taken = [name for traits in FEATURES.values() for name in traits]
    assert sorted([*taken, "glasses", "earrings", "age"]) == sorted(TRAITS)


def test_a_feature_is_taken_from_a_code_and_undone_on_the_page_before(player):
    main_menu(player, "Your face")
    player.click("Take a feature…")
    type_in(player, "A face's code", "nonsense")
    assert player.reads("That code has a mistake")
    player.menu._column.page.focused.offer("")
    type_in(player, "A face's code", random_face(5).code)
    assert face_of(saved()) == with_feature(OWN, "Nose", random_face(5)) != OWN
    player.click("Back")
    player.click("Undo")
    assert face_of(saved()) == OWN


@pytest.mark.slow
def test_other_faces_are_pictured_and_the_keys_take_a_feature_from_one(player):
    main_menu(player, "Your face")
    player.click("Take a feature…")
    column = player.menu._column
    others, engine = column.page.describe.others, player.display.output.engine
    until(player, lambda: player.display.draw() and all(map(column.face_pictures.picture, others)))
    pictures = [np.array(column.face_pictures.picture(one).get_ram_image()) for one in others]
    assert len({one.tobytes() for one in pictures}) == 6
    assert not [one for one in engine.windows if one.name == "face"]
    player.press(RIGHT, "arrow_down", RIGHT, "enter")
    assert face_of(saved()) == with_feature(OWN, "Eyes", others[1])


def test_the_model_is_offered_and_a_failed_download_can_be_tried_again(
    player, monkeypatch, tmp_path
):
    failures = [models.TrackingError("the line is down")]

    def fetch(_report):
        if failures:
            raise failures.pop()
        for name in models.DIGESTS:
            (tmp_path / name).touch()

    monkeypatch.setenv(models.MODELS_VARIABLE, str(tmp_path))
    monkeypatch.setattr(models, "is_installed", lambda: True)
    monkeypatch.setattr(models, "fetch_models", fetch)
    main_menu(player, "Your face")
    player.click("From a photograph…")
    for outcome in ("the line is down", "The model is ready."):
        player.click("Download 35.6 MB")
        until(player, lambda outcome=outcome: player.reads(outcome))
    player.press("enter")
    assert player.title == "A photograph"


def test_a_player_in_a_browser_cannot_list_this_machines_pictures(player):
    player.hands.is_local = BrowserDevices.is_local
    main_menu(player, "Your face")
    assert not player.reads("photograph")
    player.click("Take a feature…")
    assert (player.reads("Other faces"), player.reads("photograph")) == (True, False)


def test_a_picture_is_read_upright_and_a_bad_file_is_refused(everstreet, tmp_path):
    turned = Image.Exif()
    turned[0x0112] = 6
    Image.new("L", (40, 20)).save(tmp_path / "phone.jpg", exif=turned)
    assert read_picture(tmp_path / "phone.jpg").shape == (40, 20, 3)
    (tmp_path / "cut.jpg").write_bytes((tmp_path / "phone.jpg").read_bytes()[:200])
    for name, cause in (("cut.jpg", "cannot be read"), ("absent.png", "no such file")):
        status, _, said = everstreet("head", "photo", name)
        assert (status, name in said, cause in said) == (2, True, True)


@pytest.mark.slow
def test_drawn_heads_are_told_apart_and_unfit_pictures_are_refused(display, landmarker):
    pictures = [drawn(display, one) for one in (BROAD, NARROW)]
    broad, narrow = (Face().changed(**likeness_in(one, landmarker).traits) for one in pictures)
    assert all(broad[name] > narrow[name] + 40 for name in ("face_width", "jaw_width", "skin"))
    assert (broad.choice("hair_colour"), narrow.choice("hair_colour")) == ("Black", "Copper")
    smiling = likeness_in(drawn(display, NARROW, smile=1.0), landmarker)
    assert smiling.is_smiling
    assert smiling.traits.keys() & set(SIZES) == set(SIZES) - set(CHANGED_BY_A_SMILE)
    grey = np.asarray(Image.fromarray(pictures[1]).convert("L").convert("RGB"))
    assert set() < likeness_in(grey, landmarker).traits.keys() <= set(SIZES)
    unfit = {
        Refusal.NO_FACE: np.zeros((1, 1, 3), np.uint8),
        Refusal.TWO_FACES: np.hstack(pictures),
        Refusal.TURNED: drawn(display, NARROW, 35.0),
        Refusal.TOO_SMALL: np.asarray(Image.fromarray(pictures[1]).reduce(4)),
    }
    assert [likeness_in(one, landmarker) for one in unfit.values()] == list(unfit)


@pytest.mark.slow
@pytest.mark.usefixtures("face_models")
def test_the_editor_and_the_command_give_one_face_from_a_photograph(player, everstreet, tmp_path):
    Image.fromarray(drawn(player.display, BROAD)).save(tmp_path / "me.png")
    (tmp_path / "bad.png").write_text("not a picture")
    printed = json.loads(everstreet("head", "photo", "me.png", "--json", "--face", OWN.code)[1])
    main_menu(player, "Your face")
    player.click("From a photograph…")
    until(player, lambda: "me.png" in player.texts)
    player.click("bad.png")
    until(player, lambda: player.reads("cannot be read"))
    player.click("Back")
    player.click("me.png")
    until(player, lambda: "Use it" in player.texts)
    player.click("Use it")
    whole = face_of(saved())
    assert (player.title, whole.code) == ("Your face", printed["code"])
    player.click("Undo")
    assert face_of(saved()) == OWN != whole
    player.click("Take a feature…")
    player.click("A photograph…")
    type_in(player, "Or a file's path", "me.png")
    until(player, lambda: "Use it" in player.texts)
    player.press("enter")
    assert face_of(saved()) == with_feature(OWN, "Nose", whole) != OWN


@pytest.mark.slow
def test_portraits_follow_their_marks_and_stay_off_the_sliders_ends(landmarker):
    figures = portrait_figures(landmarker, shared_path("data/faces"))
    assert np.median([figures[f"photo_marks_r_{name}"] for name in SIZES]) > 0.6
    assert figures["photo_sizes_near_an_end"] <= 2
    assert min(figures["photo_nearest_to_self"], figures["photo_smiles_noticed"]) >= 8
