"""Searching the map, and following a waypoint."""

import pytest

from engine.core.plane import unit
from engine.navigation.geometry import heading_of
from engine.places.finder import Finder
from engine.sim.position import Position
from engine.streaming.view import View
from game.features.places.feature import Places
from game.features.waypoint.feature import Waypoints
from game.features.waypoint.marker import place_on_screen
from netcode.protocol.poses import Pose
from tests.game.offscreen import game_of
from tests.game.window import playing

pytestmark = pytest.mark.usefixtures("own_notebooks")


def click(game, spot):
    game.click(spot.real, spot.imag)
    for _ in range(5):  # or the next would be half of a double click
        game.frame()


def has_route(picture):
    return (abs(picture - (143, 51, 230)).max(axis=2) < 3).any()


@pytest.mark.slow
def test_typing_presses_no_keys_and_the_route_is_walked_to_the_door(city):
    with game_of(city, size=(320, 180), voice="silent") as game:
        waypoints, player = game.get(Waypoints), game.player
        assert game.get(Places).prepared is None
        game.press("n")
        full, before_cm = game.panel, game.panel.chart.middle_cm
        game.devices.pressed, game.devices.held = ["m", "1", "-", "x"], {"d"}
        game.type("m1-x")
        game.devices.held = set()
        assert (game.panel, full.search.text, full.chart.middle_cm) == (full, "m1-x", before_cm)
        game.press("escape")
        assert (game.panel, full.search.text, full.search.has_focus) == (full, "", False)
        game.press("tab")
        game.type("bread\r")  # before any result has come
        game.until(lambda: waypoints.route)
        bakery = Finder.of(city).nearest("bakery", player.state.position.world_cm)
        assert waypoints.waypoint.place == bakery
        assert has_route(game.picture()[:, :250])
        game.press("escape")
        game.until(lambda: has_route(game.picture()[10:60, 270:]))
        assert waypoints.marker.name.text == bakery.name

        def walk():
            at_cm = player.state.position.world_cm
            ahead = next((one for one in waypoints.route[1:] if abs(one - at_cm) > 200), None)
            player.heading_deg = heading_of(ahead - at_cm) if ahead else player.heading_deg
            return waypoints.waypoint is None

        game.devices.held = {"w", "lshift"}
        game.until(walk)
        assert abs(player.state.position.world_cm - Finder.of(city).door(bakery)) < 600
        assert game.notices.latest == f"You have arrived: {bakery.name}"
        assert waypoints.marker.root.is_hidden()
        assert game.get(Places).prepared[1].result() is None


@pytest.mark.slow
def test_clicks_set_and_clear_a_waypoint_a_drag_does_not_and_straying_reroutes(city):
    with game_of(city, size=(320, 180), voice="silent") as game:
        waypoints = game.get(Waypoints)
        game.press("m")
        full, chart = game.panel, game.panel.chart
        game.until(lambda: chart.is_whole and full.labels.is_settled)
        icons = full.labels.shown.labelling.icons.values()
        park = min(
            (one for one in icons if one.shown.group == "outdoors"), key=lambda one: abs(one.at)
        )
        click(game, chart.spot_of(park.shown.at_cm))
        game.until(lambda: waypoints.route and full.hover.lines)
        assert waypoints.waypoint.name == full.hover.lines[0] == park.shown.place.name
        click(game, chart.spot_of(waypoints.waypoint.point) + 12j)
        assert waypoints.waypoint is None

        game.devices.held, before_cm = {"mouse1"}, chart.middle_cm
        game.click(0, 0)
        game.devices.pointer -= 25
        game.frame()
        game.devices.held = set()
        game.frame()
        assert (chart.middle_cm - before_cm, waypoints.waypoint) == (pytest.approx(9000), None)

        click(game, -570 - 298j + 20j * 3)  # the legend's fourth row from the bottom
        game.until(lambda: full.search.results)
        assert {one.shown.group for one in full.search.results} == {"health"}
        second = full.search.results[1].waypoint
        click(game, -500 + 240j)
        game.until(lambda: waypoints.route)
        assert waypoints.waypoint.place == second.place

        game.press("m")
        away_cm = waypoints.waypoint.point + 30_000 * unit(-waypoints.waypoint.point)
        game.client.teleport(Pose(complex(round(away_cm.real), round(away_cm.imag)), 300.0, 0.0))
        game.until(lambda: waypoints.route and abs(waypoints.route[0] - away_cm) < 500)
        assert waypoints.distance_m > 299
        game.press("backspace")
        assert (waypoints.waypoint, waypoints.route) == (None, ())


def test_the_marker_is_over_its_place_or_at_the_side_to_turn_to():
    view, half = View(Position.at(0j), 0.0, 0.0, 1.0, 0.5625), 640 + 360j
    ahead, right, behind = (
        place_on_screen(view, Position.at(at), half)
        for at in (500 + 1000j, 5000 + 100j, -100 - 900j)
    )
    assert ahead == (pytest.approx(320), False)
    assert (right, behind) == ((pytest.approx(530), True), (-530, True))


@pytest.mark.slow
def test_in_a_window_a_typed_search_sets_a_waypoint_and_moves_nobody(city):
    with playing("--seed=7", "--size=640x360", "--voice=silent") as game:
        before = game.state()
        game.press("n")
        game.xdotool("type", "farmacy")
        game.press("Return")
        assert game.wait_for("waypoint: (.*)")[1] == repr(
            Finder.of(city).nearest("pharmacy", 100 * before["at"]).name
        )
        game.press("Escape")
        after = game.state()
        assert (after["at"], after["up"], after["paused"]) == (before["at"], before["up"], "0")
