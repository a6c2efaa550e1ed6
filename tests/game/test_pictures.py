"""What the real renderer draws, offscreen, in a core-profile context."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from content.design import load_design
from content.fonts import font_for_letter
from engine.city import City
from engine.sim.places import nearest_pavement
from engine.sim.position import CELL_CM, Position
from engine.sim.surroundings import Surroundings
from engine.streaming import occlusion
from game.core.fonts import runs
from game.features.base import Frame
from game.features.hud.help import Help
from game.features.hud.readout import Readout
from game.input.devices import Devices
from game.input.keys import Keys
from game.input.snapshot import Input
from game.scene.local_player import LocalPlayer
from game.storage.player_file import PlayerFile
from game.ui.labels import Label
from game.ui.menu.style import COLUMN_WIDTH
from game.ui.overlay import Overlay
from game.ui.screen import Screen
from tests.engine.digests import FAR_OUT_CM, PLACES_CM
from tests.engine.world.towns import town
from tests.game.views import display_of, picture, pixels, viewer_of


def changed_share(first, second):
    return (np.abs(first - second).max(axis=2) > 24).mean()


def street_eye(city, place):
    feet, heading_deg = nearest_pavement(city, place)
    return feet.moved(0j, 1.65), heading_deg


@pytest.mark.parametrize(
    "pack",
    [
        "metropolis",
        *(
            pytest.param(one, marks=pytest.mark.slow)
            for one in ("towers", "venice", "old-town", "roman")
        ),
    ],
)
@pytest.mark.slow
def test_leaving_out_hidden_triangles_changes_no_picture(pack, monkeypatch):
    city = City(7, load_design([pack]))

    def blind_to_walls(horizon, walls, find=occlusion.raise_horizon):
        find(horizon, walls[:0])

    culled, whole = [], []
    with viewer_of(city) as viewer:
        for eye, heading in (street_eye(city, place) for place in PLACES_CM):
            for up_m, turn in ((0, 0), (0, 150), (25, 70)):
                for results, find in ((culled, occlusion.raise_horizon), (whole, blind_to_walls)):
                    with monkeypatch.context() as patch:
                        patch.setattr(occlusion, "raise_horizon", find)
                        drawn = picture(viewer, eye.moved(0j, up_m), heading + turn)
                    results.append((drawn, viewer.scene.tiles.triangle_count()))
    assert max(changed_share(a[0], b[0]) for a, b in zip(culled, whole, strict=True)) < 0.0005
    assert sum(count for _, count in culled) < 0.6 * sum(count for _, count in whole)


@pytest.mark.parametrize("place", [0j, FAR_OUT_CM], ids=["at home", "far out"])
@pytest.mark.slow
def test_the_picture_is_steady_and_does_not_jump_when_the_origin_moves(city, place):
    eye, heading = street_eye(city, place)
    rebased = replace(eye, cell=eye.cell + CELL_CM, offset=eye.offset - CELL_CM / 100)
    with viewer_of(city) as viewer:
        first = picture(viewer, eye, heading)
        assert changed_share(first, picture(viewer, rebased, heading)) < 0.001
        changes = [
            changed_share(first, picture(viewer, eye.moved(step_m), heading))
            for step_m in (0.002, 0.02, 0.2)
        ]
    assert 0 < changes[0] < changes[1] < changes[2]
    assert changes[0] < 0.01


def test_fog_hides_the_edge_of_what_is_loaded(tmp_path):
    with viewer_of(City(7, town(tmp_path / "low boxes"))) as viewer:
        rows = picture(viewer, Position.at(0j, 600.0), 0.0, -25.0)
    # The reach ends 31 degrees below the horizon, a little under the middle of the picture.
    assert np.abs(np.diff(rows[100:165], axis=0)).max() < 4
    assert np.abs(np.diff(rows[230:], axis=0)).max() > 20


@pytest.mark.slow
def test_higher_qualities_draw_the_same_street_with_smoother_edges(city):
    pictures = []
    for quality in ("low", "medium"):
        with viewer_of(city, quality, shadows=None) as viewer:
            pictures.append(picture(viewer, *street_eye(city, 0j)))
    assert 0 < changed_share(*pictures) < 0.2
    low, medium = ((np.diff(one, axis=1) ** 2).mean() for one in pictures)
    assert medium < 0.9 * low


def hud_pixels(city, size, is_paused=False):
    with display_of(size) as display, ThreadPoolExecutor(1) as worker:
        empty, screen = pixels(display), Screen(display, Devices())
        player = LocalPlayer(nearest_pavement(city, 0j), Surroundings(city.mesher, lambda _: ()))
        context = SimpleNamespace(screen=screen, notices=screen.notices, city=city, player=player)
        context.keys, context.worker, context.player_file = Keys(), worker, PlayerFile()
        context.get = lambda _: SimpleNamespace(whereabouts=None)  # out of doors
        readout, help_card = Readout(context), Help(context)
        help_card.actions["help"]()
        screen.notices.tell("A notice " * 30)
        screen.notices.advance(0.0, COLUMN_WIDTH * is_paused)
        for feature in (readout, help_card):
            feature.show(Frame(0.0, None, Input(), is_paused))
        return np.abs(pixels(display) - empty).max(axis=2) > 8


def test_the_hud_is_the_same_at_twice_the_size(city):
    usual, dense = hud_pixels(city, (640, 360)), hud_pixels(city, (1280, 720))
    assert 0.1 < usual.mean() < 0.5
    assert (usual != dense[::2, ::2]).mean() < 0.01


@pytest.mark.parametrize("size", [(400, 900), (1600, 300), (500, 500)])
def test_the_hud_fits_a_window_of_any_shape(city, size):
    drawn = hud_pixels(city, size)
    assert not (drawn[[0, -1]].any() or drawn[:, [0, -1]].any())
    assert drawn[:20, :20].any() and drawn[:20, -20:].any()
    assert drawn[size[1] // 2 - 70 :, size[0] // 2 - 70 :][:140, :140].mean() > 0.9
    assert not hud_pixels(city, size, is_paused=True)[:, -1].any()


def test_names_in_any_script_are_drawn_as_letters_or_as_question_marks():
    texts = ["é", "ő", "Ж", "Ω", "東", "京", "🌆", "\x01red\x01", "\ud800", "?"]
    with display_of((200, 160)) as display:
        overlay = Overlay(display.output)
        label, drawn = Label(overlay.anchor(0, 0), (-400, 0), 200), {}
        overlay.fit(display.size)
        for text in ["", *texts]:
            label.set(text)
            drawn[text] = pixels(display).tobytes()
    assert all(drawn[text] != drawn[""] for text in texts)
    with_fonts = [text for text in texts[:7] if font_for_letter(text)]
    assert with_fonts[:4] == texts[:4]
    assert len({drawn[text] for text in [*with_fonts, "?"]}) == len(with_fonts) + 1
    assert "".join(run for _, run in runs("a\U0010fff0b")) == "a?b"
