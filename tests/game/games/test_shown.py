"""What a player sees and may do, given each state that a host can send."""

from unittest import mock

import numpy as np
import pytest
from msgspec.structs import replace
from PIL import Image

from engine.navigation.roads import Roads
from engine.navigation.waypoints import Waypoint
from engine.render.audio import play_into
from engine.render.mixing import SoftwareMixer
from game.features.driving.feature import Driving
from game.features.games.announcements import Announcements
from game.features.games.cards import GameCards
from game.features.games.entities import GameEntities
from game.features.games.goals import Goals
from game.features.guide.assistance import GuideAssistance
from game.features.map.feature import Maps
from game.features.waypoint.feature import Waypoints
from netcode.protocol import games
from netcode.protocol.commands import Paint
from netcode.protocol.games import Act, Button, Card, Entity, Party, Rules, Seat, Standing, Text
from netcode.protocol.messages import Placed
from tests.game.offscreen import game_of

MAGENTA = 0xFF00FF


@pytest.fixture(scope="module")
def shared_game(city):
    with game_of(city, voice="silent", size=(320, 180)) as game:
        game.start = game.player.pose.quantised()
        yield game


@pytest.fixture
def game(shared_game):
    """Its requests are kept in `sent`."""
    game, start = shared_game, shared_game.start
    game.sent = []
    with mock.patch.object(game.client, "play", game.sent.append):
        yield game
        game.devices.held = set()
        blanks = games.Party, games.Scores, games.Cards, games.Entities, games.Colours, Rules
        give(game, *(blank() for blank in blanks))
        give(game, Rules(("drive",)))
        game.get(Driving).own, game.player.vehicles = None, ()  # or it would be in the way
        give(game, Rules())
    put(game, Placed(0, start, "game"))


def give(game, *states):
    for state in states:
        game.client.games.take(state)
    game.frame()


def put(game, placed):
    for feature in game.context.features:
        feature.receive(placed)
    game.until(lambda: not game.player.is_held)


def under_way(game, phase="playing", **more):
    return Party(phase, seats=(Seat(game.client.key, "Player"),), **more)


def entity(game, shape, metres, radius_m=2, **changes):
    spot = game.ahead(metres).quantised()
    return replace(
        Entity("it", shape, spot, 100 * radius_m, MAGENTA, Text(), False, False), **changes
    )


def magenta(game):
    red, green, blue = np.moveaxis(game.picture(), 2, 0)
    return int((np.minimum(red, blue) - green > 100).sum())


def test_number_keys_press_the_buttons_of_every_card(game):
    first = Card("modes/a", Text("A"), buttons=(Button("hint", Text("Hint")),))
    second = Card("quests/b", Text("B"), buttons=(Button("drop", Text("Drop")),))
    give(game, games.Cards((first, second)))
    assert [one.content.buttons for one in game.get(GameCards).views] == [
        [("1", "Hint")],
        [("2", "Drop")],
    ]
    for key in "231":
        game.press(key)
    assert game.sent == [Act("press", "drop", "quests/b"), Act("press", "hint", "modes/a")]


def test_the_card_and_its_picture_are_all_that_is_seen_when_looking_is_forbidden(game):
    cards, timer = game.get(GameCards), games.Timer(94_100, 0, -1)
    cards.set_picture("modes/a", Image.new("RGB", (6, 4), "magenta"))
    card = Card("modes/a", Text("A"), timer=timer, picture=game.player.pose.quantised())
    game.press("m")
    give(game, games.Cards((card,)), Rules(("look",)))
    assert cards.views[0].clock.text == "1:35"
    assert magenta(game) > 1000
    assert np.percentile(game.picture()[:, 80:], 60) < 30
    for key in "moni":
        assert game.panel is None
        game.press(key)
    assert (game.panel, game.notices.latest) == (None, "No peeking just now.")


def test_the_countdown_follows_the_worlds_clock_and_go_waits_for_the_host(game):
    count, said = game.get(Announcements).count, []
    give(game, under_way(game, "countdown", due_ms=3500))
    for game.clock_s in (0.6, 1.6, 2.6, 4.0):
        game.frame()
        said.append(count.text)
    game.clock_s = 0.0
    give(game, under_way(game))
    assert [*said, count.text] == ["3", "2", "1", "1", "Go!"]


@pytest.mark.parametrize("shape", ["ring", "pickup", "zone", "beacon", "character"])
def test_each_shape_is_drawn_in_its_colour_until_it_is_removed(game, shape):
    game.wait_out(lambda: game.picture().mean() < 60)  # the curtain after being put back
    before = magenta(game)
    give(game, games.Entities((entity(game, shape, 5),)))
    node = game.get(GameEntities).nodes["it"]
    game.until(lambda: node.body or shape != "character")
    assert magenta(game) > before + 10
    give(game, games.Entities())
    assert magenta(game) <= before + 2


def test_a_moved_entity_glides_there(game):
    give(game, games.Entities((entity(game, "pickup", 5),)))
    give(game, games.Entities((entity(game, "pickup", 15),)))
    node, goal_cm = game.get(GameEntities).nodes["it"], game.ahead(15).at_cm
    assert 100 < abs(node.place.world_cm - goal_cm) < 900
    game.until(lambda: abs(node.place.world_cm - goal_cm) < 2)


def test_a_goal_has_a_pointer_and_a_route_beside_the_players_own(game):
    goals, maps, waypoints = game.get(Goals), game.get(Maps), game.get(Waypoints)
    waypoints.set(Waypoint(game.ahead(90).at_cm))
    goal = entity(game, "ring", -80 + 60j, label=Text("Gate"), is_goal=True, is_on_map=True)
    zone = entity(game, "zone", 0, 50, id="field", is_on_map=True, is_goal=True)
    give(game, games.Entities((goal, zone)))
    game.until(lambda: goals.route and waypoints.route)
    ((_, pointer),) = goals.pointers  # the player is in the zone
    assert (pointer.name.text, pointer.distance.text, pointer.is_aside) == ("Gate", "100 m", True)
    assert goals.route[-1] == complex(goal.spot.x_cm, goal.spot.y_cm)
    assert sum(len(one.points_cm) > 2 for one in maps.routes()) == 3
    assert "Gate" in [one.text for one in maps.pins()]
    waypoints.clear()


def test_a_driver_is_shown_the_way_by_road(game):
    goals = game.get(Goals)
    give(game, games.Entities((entity(game, "ring", 150 + 100j, is_goal=True),)))
    game.until(lambda: len(goals.route) > 2)
    on_foot = set(goals.route[1:-1])
    put(game, Placed(0, game.player.pose.quantised(), "game", "any"))
    game.until(lambda: len(goals.route) > 2 and on_foot.isdisjoint(goals.route))
    corner = goals.route[len(goals.route) // 2]
    assert abs(Roads(game.context.city).nearest(corner)[1] - corner) < 50


def test_a_banner_is_seen_and_heard_and_then_goes(game):
    announcements = Announcements(game.context)
    play_into(mixer := SoftwareMixer())
    try:
        announcements.receive(games.Notice("banner", Text("Won!"), sound="good"))
    finally:
        play_into(None)
    assert np.abs(mixer.mix(4800)).max() > 1000
    assert announcements.banner.text == "Won!"
    for _ in range(40):
        announcements.banner.advance(0.1)
    assert announcements.banner.text == ""
    announcements.close()


def test_a_games_paint_stands_in_for_the_worlds(game):
    game.player.heading_deg, game.player.pitch_deg = game.player.heading_deg + 75, 15.0
    game.viewer.load(game.context.view())
    anchor, tiles = game.viewer.looked_at(game.context.view()).building, game.viewer.scene.tiles
    place = int(anchor.real), int(anchor.imag)
    game.context.send(Paint(*place, 0x00FF00))
    give(game, Rules(takes_paint=True))
    assert tiles.colours == {}
    game.press("p")
    with mock.patch.object(game.devices, "mouse_mode", "relative"):
        game.press("mouse1")
    assert [(one.kind, one.at.x_cm, one.at.y_cm) for one in game.sent] == [("paint", *place)] * 2
    assert game.panel is None
    give(game, games.Colours(((*place, MAGENTA),)))
    assert tiles.colours == {anchor: MAGENTA}
    game.until(lambda: game.get(Maps).patches)
    give(game, Rules(), games.Colours())
    assert (tiles.colours, game.get(Maps).patches) == ({anchor: 0x00FF00}, [])


def test_a_hidden_player_is_in_no_list_and_on_no_map(game):
    ada = game.join("Ada", game.ahead(6))

    def traces():
        game.press("tab")
        game.frame()
        listed = game.panel.rows[1].distance, len(game.panel.buttons)
        game.press("escape")
        pins = [one.text for one in game.get(Maps).pins()]
        known = [one.name for one in game.get(GuideAssistance)._pins()]
        return "Ada" in pins, "Ada" in known, *listed

    game.until(lambda: game.sees(ada) and game.avatars.tagged)
    assert traces() == (True, True, "6 m", 1)
    hidden = Standing(ada.client.key, "Ada", 0, 0, is_hidden=True)
    give(game, under_way(game), games.Scores((hidden,)))
    game.until(lambda: not game.avatars.tagged)
    assert traces() == (False, False, "hidden", 0)
    game.leave(ada)


def test_a_flier_is_landed_and_each_refusal_is_explained(game):
    game.press("f")
    give(game, Rules(("fly", "drive", "time", "paint", "photo")))
    assert not game.player.is_flying
    minute = game.client.world.minute
    for key, word in zip("fytpo", ("flying", "vehicles", "time", "painting", "photo"), strict=True):
        game.press(key)
        assert word in game.notices.latest
    assert (game.player.is_flying, game.panel, game.client.world.minute) == (False, None, minute)


@pytest.mark.parametrize("vehicle", ["", "any"])
def test_a_frozen_player_stays_put_until_let_go(game, vehicle):
    put(game, Placed(0, game.player.pose.quantised(), "game", vehicle))
    give(game, Rules(("move",)))
    start_cm, game.devices.held = game.player.pose.at_cm, {"w"}
    for _ in range(5):
        game.frame()
    assert game.player.pose.at_cm == start_cm
    give(game, Rules())
    game.until(lambda: abs(game.player.pose.at_cm - start_cm) > 50)
    assert bool(game.get(Driving).inside) == bool(vehicle)
    give(game, Rules(("drive",)))
    assert game.get(Driving).inside is None


def test_pausing_stops_a_match_only_without_company(game):
    alone = under_way(game)
    for party in (alone, replace(alone, seats=(*alone.seats, Seat(bytes(32), "Ada")))):
        give(game, party)
        game.press("escape")
        game.press("escape")
        game.until(lambda: game.panel is None)
    assert game.sent == [games.Steer("pause"), games.Steer("resume")]


def test_an_entity_that_follows_a_player_is_drawn_where_they_are(game):
    elsewhere = game.ahead(20).quantised()
    ring = Entity("ring", "zone", elsewhere, 300, MAGENTA, Text(), False, False, game.client.key)
    give(game, games.Entities((ring,)))
    assert game.get(GameEntities).nodes["ring"].place.world_cm == game.player.feet.world_cm
