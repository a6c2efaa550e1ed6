"""Markers and paint."""

import contextlib

import pytest

from engine.meshing.buildings import anchors_of
from engine.meshing.tiles import TileKey
from game.core.quality import Quality
from game.features.hud.readout import Readout
from game.features.markers.display import MOST_NOTES, MOST_SHOWN
from game.features.markers.feature import Marking
from game.features.paint.picker import PAINTS
from game.storage.worlds.opening import WorldRequest, open_world
from netcode.protocol import limits
from netcode.protocol.commands import Mark, Paint, Unmark
from netcode.transport.hosting import Hosting
from tests.engine.digests import FAR_OUT_CM
from tests.game.offscreen import changed, game_of
from tools.benchmarks.unsaved import local_client

MAGENTA = 0xFF00FF


def magenta_share(picture):
    red, green, blue = picture.transpose(2, 0, 1)
    return ((red > green + 60) & (blue > green + 60)).mean()


def face_a_wall(game):
    """Across the street, above its shops."""
    game.player.heading_deg += 75
    game.player.pitch_deg = 15.0
    game.viewer.load(game.context.view())
    game.frame()


def test_a_marker_is_put_where_the_player_looks_and_taken_away_again(city):
    with game_of(city, voice="silent") as game:
        ada, markers = game.join("Ada", game.ahead(-5)), game.get(Marking).markers
        game.player.pitch_deg = 85.0
        game.press("g")
        assert (game.panel, "look at" in game.notices.latest) == (None, True)
        game.player.pitch_deg = -10.0
        game.press("g")
        game.type("Meet here\r")
        game.until(lambda: ada.heard(Mark))
        (mark,), (marker,) = ada.heard(Mark), markers.shown.values()
        assert abs(complex(mark.x_cm, mark.y_cm) - game.ahead(9).at_cm) < 20
        assert (mark.note, bool(marker.note)) == ("Meet here", True)
        game.press("g")
        game.until(lambda: ada.heard(Unmark))
        assert (ada.client.world.things, markers.shown) == ({}, {})
        game.client.do(Mark(mark.x_cm + 90_000, mark.y_cm, 0, ""))
        game.until(lambda: game.notices.latest == "That is too far away.")


@pytest.mark.slow
def test_a_marker_shows_from_afar_and_of_many_only_the_nearest_are_drawn(city):
    far_sighted = Quality("low", (70, 100, 600), 0, 40 << 20)
    with game_of(city, size=(320, 180), quality=far_sighted, voice="silent") as game:
        ada, markers = game.join("Ada", game.ahead(300)), game.get(Marking).markers
        game.fall_silent()
        game.player.place(game.player.state.position.moved(0j, 120.0))
        game.player.is_flying = True
        game.viewer.load(game.context.view())
        game.until(lambda: "120 m up" in game.get(Readout).coordinates.text)
        bare = game.picture()
        ada.client.do(Mark(*ada.place_cm, 0, "Over here"))
        game.until(lambda: markers.shown)
        rows, columns = changed(bare, game.picture()).nonzero()
        assert (len(set(rows)) > 40, set(columns) <= set(range(157, 163))) == (True, True)
        assert [one.note for one in markers.shown.values()] == [None]
        game.player.place(game.player.state.position.moved(0j, -120.0))
        for step in range(MOST_SHOWN + 2):
            at = game.ahead(3 + step / 2).at_cm
            game.client.do(Mark(int(at.real), int(at.imag), 0, str(step)))
        game.frame()
        assert [one.mark.note for one in markers.shown.values()] == [*map(str, range(MOST_SHOWN))]
        assert sum(bool(one.note) for one in markers.shown.values()) == MOST_NOTES


@pytest.mark.slow
def test_a_building_is_painted_and_gets_its_own_colour_back(city):
    with game_of(city, size=(225, 180), voice="silent") as game:
        ada = game.join("Ada", game.ahead(-5))
        game.player.pitch_deg = -60.0
        game.press("p")
        assert (game.panel, "look at" in game.notices.latest) == (None, True)
        face_a_wall(game)
        wall = slice(50, 100), slice(90, 135)
        bare = game.picture()[wall]

        def until_it_is(*, is_bare):
            game.until(lambda: (game.picture()[wall] == bare).all() == is_bare)

        game.press("p")
        until_it_is(is_bare=False)
        game.press("escape")
        until_it_is(is_bare=True)
        game.press("p")
        game.click(26, -160)  # the sixth colour
        game.until(lambda: ada.heard(Paint))
        assert [one.colour for one in ada.heard(Paint)] == [PAINTS["Cornflower"]]
        game.until(lambda: (game.picture()[wall] - bare)[..., 2].mean() > 30)
        game.press("p")
        game.press("0")
        until_it_is(is_bare=True)
        game.until(lambda: not ada.client.world.things)


@pytest.mark.slow
@pytest.mark.parametrize("at", [0j, FAR_OUT_CM])
def test_paint_holds_at_every_level_of_detail_and_when_its_tiles_come_back(city, at):
    forgetful = Quality("low", (40, 200, 600), 0, 1)
    with game_of(city, at, size=(320, 180), quality=forgetful, voice="silent") as game:
        player, viewer, ground = game.player, game.viewer, game.player.state.position
        tile = city.mesher.tile(key := TileKey.at(0, at))
        anchor = anchors_of(tile)[tile.buildings[:, 2].argmin()]
        assert abs(ground.metres_from(anchor)) < limits.REACH_M
        game.client.do(Paint(int(anchor.real), int(anchor.imag), MAGENTA))
        game.until(lambda: not game.client.unanswered)
        player.is_flying, levels = True, []

        def look_from(offset, height_m, heading_deg, pitch_deg):
            player.place(ground.moved(offset - ground.metres_from(anchor), height_m))
            player.heading_deg, player.pitch_deg = heading_deg, pitch_deg
            viewer.load(game.context.view())

        def is_painted_from_some_side(distance_m):
            for side in range(8):
                way = (0.7071 - 0.7071j) ** side * 1j
                look_from(-way * distance_m, distance_m, side * 45.0, -45.0)
                if magenta_share([game.picture() for _ in range(5)][-1]) > 0:
                    keys = (TileKey.at(level, anchor) for level in range(3))
                    levels.append(next(one.level for one in keys if one in viewer.streamer.cover))
                    return True
            return False

        assert all(map(is_painted_from_some_side, (22.0, 140.0, 400.0)))
        look_from(9000 + 0j, 50.0, 90.0, 0.0)
        assert key not in viewer.streamer.cache.tiles
        game.until(lambda: not game.client.world.things)
        look_from(0j, 300.0, 0.0, 0.0)
        game.until(lambda: game.client.world.things)
        assert is_painted_from_some_side(22.0)
        assert levels == [0, 1, 2, 0]


@contextlib.contextmanager
def saved_game():
    with (
        contextlib.closing(open_world(WorldRequest("painted", "7"))) as world,
        contextlib.closing(Hosting(world.store)) as hosting,
    ):
        host = hosting, local_client(hosting)
        with game_of(world.city(), host=host, voice="silent", folders=world.folders) as game:
            yield game


@pytest.mark.slow
def test_paint_and_markers_are_there_when_the_world_is_opened_again(tmp_path, monkeypatch):
    monkeypatch.setattr("game.storage.worlds.names.worlds_folder", lambda: tmp_path)
    with saved_game() as game:
        face_a_wall(game)
        bare = game.picture()
        game.press("p")
        game.press("7")
        game.player.pitch_deg = -45.0
        game.press("g")
        game.type("Mine\r")
        game.until(lambda: not game.client.unanswered)
    with saved_game() as game:
        face_a_wall(game)
        game.until(lambda: changed(bare, game.picture())[25:50, 70:90].mean() > 0.3)
        assert [one.mark.note for one in game.get(Marking).markers.shown.values()] == ["Mine"]
