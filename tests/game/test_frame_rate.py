"""What keeps the frame rate up or down, and what shows it."""

import dataclasses
import itertools
import math
import os
from types import SimpleNamespace

import numpy as np
import pytest

from engine.render.display import Driver
from game.app import pacing
from game.app.auto_quality import known_quality, remember_quality, time_qualities
from game.core.frame_times import PARTS
from game.core.quality import QUALITIES
from game.features.hud.frame_graph import FrameGraph
from game.features.resolution import next_scale
from tests.game.offscreen import changed, game_of
from tests.game.views import display_of
from tools.bench import parse_arguments
from tools.benchmarks.harness import in_new_process, open_rig
from tools.benchmarks.route import StreetRoute, flight_pose
from tools.benchmarks.stopwatch import PAVEMENT_M, draw_calls


@pytest.fixture
def clock(monkeypatch):
    """Each sleep on it lasts a millisecond too long."""
    clock = SimpleNamespace(now_s=100.0, perf_counter=lambda: clock.now_s)
    clock.sleep = lambda span_s: setattr(clock, "now_s", clock.now_s + span_s + 0.001)
    monkeypatch.setattr(pacing, "time", clock)
    return clock


def rate_fps(clock, wait):
    wait()
    start_s = clock.now_s
    for _ in range(100):
        clock.now_s += 0.002
        wait()
    return 100 / (clock.now_s - start_s)


def test_the_lowest_cap_is_held_and_a_stall_is_not_made_up_for(clock):
    pacer = pacing.Pacer()
    assert rate_fps(clock, lambda: pacer.wait(0.0, 144.0, 60.0)) == pytest.approx(60, rel=0.01)
    clock.now_s += 5.0
    assert rate_fps(clock, lambda: pacer.wait(60.0)) == pytest.approx(60, rel=0.01)
    assert rate_fps(clock, lambda: pacer.wait(0.0)) == pytest.approx(500)


def test_a_game_holds_its_cap_idles_when_paused_and_shows_its_frame_times(city, clock):
    with game_of(city, size=(320, 180), voice="silent") as game:
        before = game.picture()
        game.press("f3")
        assert list(game.get(FrameGraph).rows)[: len(PARTS)] == list(PARTS)
        assert changed(before, game.picture())[62:120, 255:315].mean() > 0.5
        assert min(itertools.chain(*(one.values() for one in game.context.frame_times.frames))) > 0
        game.change_settings(frame_cap_fps=90.0)
        rates_fps = [rate_fps(clock, game.session.pace)]
        game.press("escape")
        rates_fps.append(rate_fps(clock, game.session.pace))
        game.devices.has_focus = False
        rates_fps.append(rate_fps(clock, game.session.pace))
        assert rates_fps == pytest.approx([90, 30, 10], rel=0.01)


def test_a_lower_resolution_softens_the_city_and_leaves_the_hud_sharp(city):
    with game_of(city, size=(640, 360), voice="silent") as game:
        game.fall_silent()
        full = game.picture()
        game.change_settings(resolution_scale=0.5)
        half = game.picture()
        game.change_settings(resolution_scale=None)
        assert changed(full, game.picture()).mean() < changed(full, half).mean() / 5
    assert np.abs(full - half).mean() < 8
    edges = [(np.diff(one[120:], axis=1) ** 2).mean() for one in (full, half)]
    assert edges[1] < 0.6 * edges[0]
    letters = [one[8:28, 8:100].min(axis=2) > 215 for one in (full, half)]
    assert letters[0].sum() > 20
    assert (letters[0] != letters[1]).sum() < letters[0].sum() / 5


@pytest.mark.parametrize(
    ("scale", "drawing_ms", "rest_ms", "wanted"),
    [
        (1.0, 50, 3, 0.75),
        (0.5, 50, 3, 0.5),
        (1.0, 30.3, 3, 1.0),  # waiting for a screen of 30 Hz
        (1.0, 10, 40, 1.0),  # fewer pixels would not help
        (0.75, 13.7, 3, 1.0),  # waiting for a screen of 60 Hz
        (0.75, 22, 3, 0.75),
    ],
)
def test_the_resolution_follows_the_time_that_drawing_takes(scale, drawing_ms, rest_ms, wanted):
    assert next_scale(scale, drawing_ms / 1000, rest_ms / 1000) == wanted


@pytest.mark.slow
def test_automatic_quality_goes_by_timed_frames_and_is_remembered_for_the_driver(monkeypatch):
    for name in ("medium", "high"):
        short = dataclasses.replace(QUALITIES[name], reaches_m=(70, 100, 200), shadows=(64, 60, 99))
        monkeypatch.setitem(QUALITIES, name, short)
    with display_of((160, 90)) as display:
        for medium_s, high_s, best in ((0, math.inf, "low"), (math.inf, math.inf, "high")):
            slowest_s = {"medium": medium_s, "high": high_s}
            assert time_qualities(display, lambda _: None, slowest_s) == best
        assert known_quality(display) == "low"
        display.driver = card = Driver("GeForce GT 710", "4.6")
        assert known_quality(display) is None
        remember_quality(display, "medium")
        display.driver = Driver("GeForce RTX 3060", "4.6")
        assert known_quality(display) is None
        display.driver = card
        assert known_quality(display) == "medium"


def _most_draw_calls():
    os.environ["GALLIUM_NOOP"] = "1"
    with open_rig(parse_arguments([]), "high") as rig:
        route, counts = StreetRoute(rig.viewer.city, 1000), []
        for pose in (
            route.pose(75, 3, PAVEMENT_M),
            route.pose(375, 3, PAVEMENT_M),
            flight_pose(500, 0, 200),
        ):
            rig.viewer.load(rig.view(pose))
            rig.viewer.display.draw()  # the first frame in a place draws every shadow picture
            counts.append(draw_calls(rig.viewer.display))
    return {"street": max(counts[:2]), "air": counts[2]}


@pytest.mark.slow
def test_high_quality_keeps_within_its_draw_calls():
    calls = in_new_process(_most_draw_calls)
    assert 100 < calls["street"] <= 400
    assert 100 < calls["air"] <= 600
