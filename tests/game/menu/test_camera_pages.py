"""The camera's pages and its sign, with a tracker whose readings the test sets."""

import time

import numpy as np
import pytest

from engine.face.cloning import Controls
from engine.tracking import models
from engine.tracking.calibration import KEY_EXPRESSIONS, Calibration
from engine.tracking.features import Features
from engine.tracking.reading import Reading, Trouble
from game.input import webcam
from game.input.webcam import Webcam, calibration_path
from game.ui.menu import camera_page
from game.ui.menu.calibration_page import INSTRUCTIONS
from tests.game.menus import main_menu, saved
from tests.game.offscreen import PATIENCE_S

STILL = Reading(Controls(), (0.1,) * len(Features._fields))


class SetTracker:
    def __init__(self, source, calibration):
        self.source, self.calibration, self.reading, self.is_closed = (
            source,
            calibration,
            STILL,
            False,
        )

    def latest(self):
        return self.reading

    def calibrate(self, calibration):
        self.calibration = calibration

    def close(self):
        self.is_closed = True


@pytest.fixture
def player(player, monkeypatch):
    monkeypatch.setattr(webcam, "Tracker", SetTracker)
    monkeypatch.setattr(camera_page, "cameras", list)
    player.hands.webcam = Webcam()
    yield player
    player.menu.close()


def switch_on(player, page="Settings"):
    main_menu(player, page)
    player.click("Camera…")
    assert (player.menu._sign.text, player.hands.webcam.source) == ("", None)
    player.press("enter")
    player.frame()
    return player.hands.webcam._tracker


def test_the_sign_shows_while_the_camera_is_on_and_a_video_can_take_its_place(player, tmp_path):
    first = switch_on(player, "Your face")
    assert (saved().camera, first.source, player.menu._sign.text) == (True, "0", "Camera on")
    lit = np.asarray(player.picture())[:12]
    player.click("Video file", x=300)
    player.type(str(tmp_path / "me.mp4"))
    player.press("enter")
    assert player.reads("There is no such file.")
    (tmp_path / "me.mp4").touch()
    player.press("enter")
    player.frame()
    second = player.hands.webcam._tracker
    assert first.is_closed
    assert second.source == saved().camera_source == str(tmp_path / "me.mp4")
    player.click("Camera")
    player.frame()
    assert (second.is_closed, saved().camera, player.menu._sign.text) == (True, False, "")
    assert (np.asarray(player.picture())[:12] != lit).any()  # so the face's page did not hide it


def test_a_player_with_no_camera_of_their_own_is_offered_none(player):
    player.hands.webcam = None
    main_menu(player, "Settings")
    assert not player.reads("Camera")


def test_a_trouble_is_told_once_and_only_if_it_lasts(player, monkeypatch):
    tracker, told = switch_on(player), []
    monkeypatch.setattr(player.menu._sign, "_tell", told.append)
    for trouble, frames in [(Trouble.NO_FACE, 2), (Trouble.DARK, 4), (None, 1), (Trouble.DARK, 4)]:
        tracker.reading = Reading(trouble=trouble) if trouble else STILL
        for _ in range(frames):
            player.frame(elapsed_s=1.0)
    assert told == ["It is too dark for the camera to see your face."]
    tracker.reading = Reading(trouble=Trouble.NO_EXTRA)
    player.frame()
    assert player.reads("everstreet[tracking]")


def test_the_model_is_fetched_only_when_asked_for_and_a_failure_is_shown(player, monkeypatch):
    def fetch(report):
        report(0.5)
        raise OSError("no network")

    monkeypatch.setattr(models, "fetch_models", fetch)
    switch_on(player).reading = Reading(trouble=Trouble.NO_MODEL)
    player.frame()
    assert player.hands.webcam.download.percent == 0
    player.click(f"Download {models.MODEL_BYTES / 1e6:.1f} MB")
    deadline = time.monotonic() + PATIENCE_S
    while not player.reads("no network"):
        assert time.monotonic() < deadline
        player.frame()
    assert player.hands.webcam.download.percent == 50


def imitate(player):
    """Return the seconds that it took. Nothing is drawn, which would take long."""
    camera, page, frames = player.hands.webcam, player.menu._column.page, 0
    while not any(one.caption == "Keep it" for one in page.contents.foot[0]):
        camera.advance(0.25, camera.source)
        page.refresh()
        frames += 1
        assert frames < 1000
    player.frame()
    return frames / 4


def test_a_calibration_takes_under_a_minute_and_can_be_cancelled_redone_and_forgotten(player):
    assert set(INSTRUCTIONS) == {name for name, _ in KEY_EXPRESSIONS}
    tracker = switch_on(player)
    player.click("Calibrate…")
    player.press("enter")
    tracker.reading = Reading(trouble=Trouble.NO_FACE)
    for _ in range(16):
        player.frame(elapsed_s=0.25)
    assert player.reads(f"1 of {len(KEY_EXPRESSIONS)}")
    tracker.reading = STILL
    assert 30 < imitate(player) < 60
    assert tracker.calibration  # for the preview
    player.press("escape")
    assert (tracker.calibration, calibration_path().exists()) == (None, False)
    player.click("Calibrate…")
    for button in ("Start", "Redo"):
        player.click(button)
        imitate(player)
    player.press("enter")
    assert Calibration.from_json(calibration_path().read_text()) == tracker.calibration
    player.click("Forget it")
    assert (tracker.calibration, calibration_path().exists()) == (None, False)


def test_a_damaged_calibration_is_left_out(player, caplog):
    calibration_path().parent.mkdir(parents=True, exist_ok=True)
    calibration_path().write_text("{")
    assert switch_on(player).calibration is None
    assert "calibration.json is not used" in caplog.text
