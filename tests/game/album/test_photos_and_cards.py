"""Photo mode and the album, in one running game."""

import datetime
from unittest import mock

import numpy as np
import pytest
from PIL import Image

from engine.navigation.geometry import heading_of
from engine.places.finder import Finder
from engine.sim.places import nearest_pavement
from engine.sim.room_rays import way_between
from game.features.album.collecting import Collecting
from game.features.album.feature import Album
from game.features.album.pictures import read_picture
from game.features.multiplayer.feature import Players
from game.features.pause import Pause
from game.features.photo.feature import PhotoMode
from game.features.waypoint.feature import Waypoints
from game.storage.place_codes import viewpoint_of
from netcode.protocol.poses import Pose
from tests.game import inside
from tests.game.offscreen import WITHOUT_LESSONS, changed, game_of

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def photos(tmp_path_factory):
    folder = tmp_path_factory.mktemp("photos")
    with (
        mock.patch("game.features.screenshots.screenshot_folder", lambda: folder),
        mock.patch("game.storage.notebook.data_folder", lambda: folder),
    ):
        yield folder


@pytest.fixture(scope="module")
def shared_game(city, photos):
    with game_of(city, voice="silent", features=[*WITHOUT_LESSONS, Collecting]) as game:
        game.until(lambda: game.player.state.is_supported)
        eyes = [None]  # the eye eases to its height, and views are compared exactly
        game.until(lambda: eyes.append(game.player.eye) or eyes[-1] == eyes[-2])
        yield game


@pytest.fixture
def game(shared_game):
    yield shared_game
    shared_game.devices.held, shared_game.devices.pointer = set(), None
    while shared_game.panel:
        shared_game.press("escape")


def choose(game, kind):
    game.get(Album).latest = kind
    game.press("l")


def saved(game):
    game.context.worker.submit(int).result()


def test_the_camera_flies_zooms_and_moves_the_sun_while_the_player_stays(game):
    player, lighting = game.player, game.viewer.scene.lighting
    before, hours, view = player.pose, lighting.hours, game.context.view()
    game.press("o")
    game.devices.held = {"w", "t"}
    with mock.patch.object(game.devices, "turn", lambda: 5 + 0j):
        game.until(lambda: lighting.hours > hours + 1)
    game.devices.held = set()
    game.press("wheel_up")
    free = game.context.view()
    assert free.half_width < view.half_width and free.heading_deg != view.heading_deg
    assert way_between(view.eye, free.eye)[1] > 0 and player.pose == before
    game.press("o")
    game.frame()
    assert (game.context.view(), game.get(Players).shows_own_body) == (view, False)
    assert lighting.hours == pytest.approx(hours, abs=0.01)


def test_a_photo_has_neither_the_hud_nor_the_hint(game, photos):
    game.press("escape")
    dict(row for rows in game.get(Pause).extras for row in rows())["Photo mode"]()
    game.until(lambda: game.avatars.own)
    game.viewer.scene.root.hide()  # so that all that is drawn is the overlay's
    try:
        with_hint = game.picture()
        game.press("enter")
        saved(game)
        game.press("escape")
        with_hud = game.picture()
    finally:
        game.viewer.scene.root.show()
    with Image.open(max(photos.glob("*.png"))) as photo:
        pixels = np.asarray(photo).astype(int)
    assert not changed(pixels, pixels[:1, :1]).any()
    assert changed(with_hint, pixels)[70:].any() and not changed(with_hint, pixels)[:70].any()
    assert changed(with_hud, pixels)[:20].any()


def test_an_objection_ends_photo_mode_and_keeps_it_shut(game):
    game.press("o")
    with mock.patch.object(game.get(PhotoMode), "objections", [lambda: "", lambda: "No peeking."]):
        game.frame()
        assert (game.panel, game.player.free_camera) == (None, None)
        game.notices.tell("")
        game.press("o")
        assert (game.panel, game.notices.latest) == (None, "No peeking.")


def test_going_into_a_place_fills_its_card_and_a_photo_replaces_the_picture(game, city):
    album, notebook = game.get(Album), game.context.notebook
    whole = inside.building(city, lambda one: any(t.is_whole for t in one.shell.tenants))
    (tenant,), door = whole.shell.tenants, whole.plan(0).outer_doors[0]
    first_day = datetime.date.today().isoformat()
    inside.go(game, inside.pose_in(whole, 0, door.at + door.inwards, door.inwards))
    game.until(lambda: f", {tenant.name}  ·" in game.notices.latest)
    game.until(lambda: game.player.turn(10 + 0j) or album.cards[tenant.kind].has_picture)
    card = album.cards[tenant.kind]
    assert card.name == tenant.name and card.date >= first_day
    assert abs(viewpoint_of(card.code).at_cm - game.player.pose.at_cm) < 200
    saved(game)
    first = np.asarray(read_picture(notebook.card_picture_path(tenant.kind)))
    assert first.std(axis=(0, 1)).max() > 5
    game.player.turn(180 + 0j)
    for key in ("o", "pad_inspect", "escape", "l"):
        game.press(key)
    assert game.panel.buttons.captions[0] == "Use my photo"
    assert game.panel.count.text == f"{len(album.cards)} of {len(city.design.places.kinds)}"
    game.press("enter")
    game.until(lambda: tenant.kind in game.panel.pictured)
    assert (np.asarray(read_picture(notebook.card_picture_path(tenant.kind))) != first).any()


def test_a_missing_card_leads_to_a_landmark_which_counts_when_it_is_reached(game, city):
    album, waypoints = game.get(Album), game.get(Waypoints)
    assert "clock_tower" not in album.cards
    choose(game, "clock_tower")
    game.press("1")
    game.until(lambda: waypoints.waypoint)
    place = waypoints.waypoint.place
    assert place == Finder.of(city).nearest("clock_tower", game.player.pose.at_cm)
    feet = nearest_pavement(city, place.front).position
    inside.go(game, Pose(feet.world_cm, feet.height_m, heading_of(place.anchor - feet.world_cm)))
    game.until(lambda: "clock_tower" in album.cards and album.cards["clock_tower"].has_picture)
    assert album.cards["clock_tower"].name == place.name


def test_every_card_is_reached_by_the_arrows_the_wheel_or_a_click(game, city):
    choose(game, "")
    panel = game.panel
    assert {kind.name for kind in panel.kinds} == city.design.places.kinds.keys()
    left, right, bottom, top = panel.frame_of(9)
    game.click((left + right) / 2, (bottom + top) / 2)
    assert panel.chosen == 9
    for key, chosen in (("arrow_up", 2), ("arrow_left", 1), ("wheel_down", 22), ("page_up", 1)):
        game.press(key)
        assert panel.chosen == chosen
    game.devices.pressed = ["arrow_right"] * 200
    game.frame()
    assert panel.chosen == len(panel.kinds) - 1
    game.press("l")
    assert game.panel is None
