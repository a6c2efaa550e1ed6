"""The maps, bookmarks and codes, in the game."""

import dataclasses
import itertools

import numpy as np
import pytest
import shapely
from PIL import ImageColor
from shapely import Polygon

from engine.plan import plan_of
from game.core.map_labels import Role
from game.core.map_style import STREET_COLOURS
from game.features.base import Frame
from game.features.map.feature import Maps
from game.features.map.pen import PIXELS
from game.features.map.sheets import SheetKey, draw_sheet
from game.input.clipboard import COPY, PASTE
from game.input.snapshot import Input
from game.storage.place_codes import Viewpoint, code_of
from netcode.protocol.commands import Mark, Say
from tests.engine.digests import FAR_OUT_CM
from tests.engine.world.soundness import shapes
from tests.game.offscreen import game_of

pytestmark = pytest.mark.usefixtures("own_notebooks")
STREETS = Role.MAIN_STREET, Role.STREET


@pytest.mark.parametrize("place", [0j, FAR_OUT_CM])
def test_a_sheet_has_main_streets_and_names_where_the_plan_has_them(city, place):
    size_cm = SheetKey(0, 0, 0).size_cm
    key = SheetKey(0, int(place.real // size_cm), int(place.imag // size_cm))
    middle = key.origin + size_cm * (0.5 + 0.5j)
    sheet, plan = draw_sheet(city, key), plan_of(city, middle, size_cm)
    streets = list(zip(plan["streets"], shapes(plan, "streets"), strict=True))
    mains = shapely.union_all([line for one, line in streets if one["class"] == "main"])
    colour = ImageColor.getrgb(STREET_COLOURS["main"][1])
    rows, columns = (np.asarray(sheet.picture) == colour).all(axis=2).nonzero()
    points = shapely.points(
        np.array([columns / PIXELS - 0.5, 0.5 - rows / PIXELS]).T * size_cm / 100
    )
    assert (len(rows) > 2000, shapely.distance(mains, points).max() < 8) == (True, True)
    named = [
        one for one in sheet.names if one.role in STREETS and abs(one.at_cm - middle) < size_cm
    ]
    assert len(named) > 3
    assert draw_sheet(city, key, with_names=False) == (sheet.picture, None, ())
    for name in named:
        at = shapely.Point((name.at_cm - middle).real / 100, (name.at_cm - middle).imag / 100)
        assert min(streets, key=lambda one: one[1].distance(at))[0]["name"] == name.text


@pytest.mark.slow
def test_the_map_pans_zooms_and_shows_friends_markers_and_the_route(city):
    with game_of(city, size=(320, 180), voice="silent") as game:
        ada, feet = game.join("Ada", game.ahead(60)), game.player.state.position
        ada.client.do(Mark(int(feet.world_cm.real) + 9000, int(feet.world_cm.imag), 0, "Picnic"))
        game.press("m")
        full = game.panel
        game.until(lambda: {"Ada", "Picnic", game.street} <= set(full.labels.names))
        before_cm, scale = full.chart.middle_cm, full.chart.cm_per_unit
        game.devices.held = {"d"}
        game.frame()
        assert full.chart.middle_cm - before_cm == pytest.approx(52 * scale)
        assert game.player.state.position.world_cm == feet.world_cm
        game.devices.held, game.devices.pointer = set(), 160 + 40j
        under = full.chart.point_at(200j)
        game.press("wheel_down")
        assert full.chart.cm_per_unit > scale
        assert full.chart.point_at(200j) == pytest.approx(under)
        game.press("m")
        game.ask("take me to a park")
        game.press("escape")
        game.until(game.get(Maps).route)
        game.until(lambda: (game.picture()[10:60, 270:] == (33, 115, 230)).all(axis=2).any())


@pytest.mark.slow
def test_a_bookmark_leads_back_and_a_shared_code_takes_a_friend_to_the_same_view(city):
    with game_of(city, size=(320, 180), voice="silent") as game:
        ada, maps, player = game.join("Ada", game.ahead(5)), game.get(Maps), game.player
        home_cm, player.heading_deg = player.state.position.world_cm, 123.0
        game.press("b")
        game.type("Home\r")
        game.press("m")
        game.press("3")
        game.until(lambda: ada.heard(Say))
        assert [ada.heard(Say)[0].text] == [one.code for one in maps.bookmarks]
        game.press("m")
        game.press("2")
        game.type(code_of(Viewpoint("7", 90_000 + 5000j, 80.0, 45.0, -21.0)).lower() + "\r")
        game.until(lambda: player.is_flying and not player.is_held)
        assert player.state.position.world_cm == 90_000 + 5000j
        assert (player.heading_deg, player.pitch_deg) == pytest.approx((45, -21), abs=1)
        game.press("m")
        game.click(450, 195)
        game.until(lambda: not player.is_flying and not player.is_held)
        assert abs(player.state.position.world_cm - home_cm) < 40
        assert player.heading_deg == pytest.approx(123, abs=1)
        maps.go_to(code_of(Viewpoint("lisbon", 0j, 0.0, 0.0, 0.0)))
        assert "seed lisbon" in game.notices.latest
    with game_of(city, voice="silent") as game:
        assert [one.name for one in game.get(Maps).bookmarks] == ["Home"]
        game.press("m")
        game.click(610, 195)
        assert game.get(Maps).bookmarks == []


def test_the_minimap_lies_under_the_help_card_and_shows_more_at_speed(city):
    with game_of(city, size=(200, 150), voice="silent") as game:
        maps, overlap = game.get(Maps), np.s_[36:44, 165:185]
        game.until(lambda: maps.minimap.prints)
        assert game.picture()[overlap].mean() > 180
        game.press("h")
        assert game.picture()[overlap].mean() < 90
        scales = []
        for speed_m_s in (80, 150, 80, 30):
            view = dataclasses.replace(game.context.view(), velocity=complex(speed_m_s))
            maps.show(Frame(1.0, view, Input(), is_paused=False))
            scales.append(maps.minimap.cm_per_unit)
        assert scales == [140, 560, 560, 140]


@pytest.mark.slow
def test_a_code_is_copied_pasted_and_followed_from_chat_and_no_names_overlap(city):
    with game_of(city, size=(320, 180), voice="silent") as game:
        ada, clipboard = game.join("Ada", game.ahead(5)), game.devices.clipboard
        home_cm = game.player.state.position.world_cm
        ada.client.do(Say(code_of(Viewpoint("7", 9000 + 5000j, 80.0, 45.0, -21.0))))
        game.until(game.get(Maps).code_in_chat)
        game.press("m")
        game.type(COPY)
        for _ in range(3):
            game.until(lambda: game.panel.chart.is_whole and game.panel.labels.is_settled)
            boxes = [outline(node) for node in game.panel.labels.shown.texts.children]
            assert len(boxes) > 10
            assert not any(a.intersects(b) for a, b in itertools.combinations(boxes, 2))
            game.press("-")
        game.press("5")
        game.until(lambda: game.player.state.position.world_cm == 9000 + 5000j)
        game.press("enter")
        game.type(f"at {PASTE}\r")
        game.until(lambda: f"at {clipboard.paste()}" in game.remarks[-1])
        game.press("m")
        game.type(PASTE)
        game.until(lambda: abs(game.player.state.position.world_cm - home_cm) < 40)


def outline(name):
    low, high = name.get_tight_bounds(name)
    corners = (low.x, low.z), (high.x, low.z), (high.x, high.z), (low.x, high.z)
    return Polygon([name.get_mat().xform_point((x, 0, z)).xz for x, z in corners])
