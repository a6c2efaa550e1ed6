"""Lifts, the HUD, the way out, markers, friends, the camera and sound, in one running game."""

import pytest

from engine.interiors import polygons
from engine.interiors.doorways import Leaf
from engine.navigation.geometry import ahead_of
from engine.sim.indoors import in_frame, room_round
from game.features.ambience import CitySound
from game.features.asking_the_way.feature import AskingTheWay
from game.features.driving.feature import Driving
from game.features.hud.readout import Readout
from game.features.indoors.feature import Indoors
from game.features.indoors.lift_panel import LiftPanel
from game.features.indoors.lifts import Lifts
from game.features.map.feature import Maps
from game.features.markers.feature import Marking
from game.features.pause import Pause
from netcode.protocol.commands import Unmark
from tests.game import inside
from tests.game.inside import go, in_a_room, in_lift, level_of, pose_in
from tests.game.offscreen import changed, game_of

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def tower(city):
    return inside.tower(city)


@pytest.fixture(scope="module")
def shared_game(city):
    with game_of(city, voice="silent") as game:
        yield game


@pytest.fixture
def game(shared_game):
    yield shared_game
    shared_game.devices.held, shared_game.devices.pointer = set(), None
    for friend in shared_game.friends[:]:
        shared_game.leave(friend)


def test_a_lift_shuts_counts_its_floors_and_opens_on_the_roof(game, tower):
    lifts, top = game.get(Lifts), len(tower.shell.storeys) - 1
    go(game, in_lift(tower, 0))
    assert lifts.hint.text == "R to choose a floor"
    game.press("r")
    game.press("enter")
    game.devices.held, said, shares = {"w"}, [], []

    def door_share():
        floor, room = game.get(Indoors).whereabouts
        return game.viewer.rooms.open_share(floor, floor.plan.doors_of[room][0])

    game.until(
        lambda: said.append(lifts.hint.text) or shares.append(door_share()) or not lifts.ride
    )
    game.devices.held = set()
    assert (level_of(game), bool(lifts.lift), shares[-2]) == (top, True, 0.0)
    assert said[0] == "Going up  ·  Ground floor"
    assert len(set(said)) > 6
    game.until(lambda: door_share() == 1.0 and game.player.state.is_supported)
    assert level_of(game) == top


def test_a_floor_is_chosen_by_typing_by_a_gamepad_or_by_the_mouse(game, tower):
    def ride():
        assert game.panel is None
        game.until(lambda: not game.get(Lifts).ride)
        return level_of(game)

    go(game, in_lift(tower, 1))
    game.press("r")
    game.type("3")
    game.press("enter")
    assert ride() == 3
    for key in ("pad_down", "arrow_right", "arrow_right", "enter"):
        game.press(key)
    assert ride() == 2
    game.press("mouse1")
    assert isinstance(game.panel, LiftPanel)
    left, right, bottom, top = game.panel.frame_of(4)
    game.click((left + right) / 2, (bottom + top) / 2)
    assert ride() == 4
    game.press("r")
    game.press("escape")
    assert ride() == 4


def test_leaving_during_a_ride_ends_it(game, tower):
    go(game, in_lift(tower, 0))
    game.get(Lifts).go(7)
    game.press("y")
    game.until(lambda: level_of(game) is None and not game.player.is_held)
    assert not (game.get(Lifts).ride or game.player.is_in_lift or game.viewer.rooms.is_lift_shut)


def test_the_hud_names_the_room_and_the_minimap_has_the_plan(game, tower):
    maps, readout = game.get(Maps), game.get(Readout)
    for level, name, signs in ((2, "Floor 2", set()), (0, "Ground floor", {"way out"})):
        go(game, in_a_room(tower, level))
        floor, _ = here = game.get(Indoors).whereabouts
        assert readout.neighbourhood.text == f"{here.room.kind.label}  ·  {name}"
        game.until(lambda: maps.floor_chart.drawing and maps.floor_chart.drawing.floor is floor)  # noqa: B023
        assert {one.name for one in maps.floor_chart.drawing.signs} == {"stairs", "lift"} | signs
        assert (maps.minimap.root.is_hidden(), maps.floor_chart.root.is_hidden()) == (True, False)
    game.press("y")
    game.until(lambda: level_of(game) is None)
    assert (maps.minimap.root.is_hidden(), maps.floor_chart.root.is_hidden()) == (False, True)


def test_no_vehicle_is_had_indoors_and_the_pause_menu_leads_to_the_pavement(game, tower):
    driving, player = game.get(Driving), game.player
    go(game, in_a_room(tower, 3))
    game.press("pad_down")
    game.press("r")
    assert "Y takes you out" in game.notices.latest
    assert (driving.own, driving.chance, level_of(game)) == (None, None, 3)
    game.press("escape")
    rows = dict(row for rows in game.get(Pause).extras for row in rows())
    rows["Back to the street"]()
    game.until(lambda: level_of(game) is None and player.state.is_supported)
    assert game.panel is None
    assert player.pose.height_m - player.surroundings.ground_m(player.feet) < 0.3


def test_a_place_code_leads_back_to_the_same_room_on_foot(game, tower):
    maps = game.get(Maps)
    go(game, pose := in_a_room(tower, 5))
    code, room = maps.own_code(), game.get(Indoors).whereabouts.number
    go(game, in_lift(tower, 0))
    maps.go_to(code)
    game.until(lambda: level_of(game) == 5 and game.player.state.is_supported)
    assert (game.get(Indoors).whereabouts.number, game.player.is_flying) == (room, False)
    assert game.player.pose.height_m == pytest.approx(pose.height_m, abs=0.03)


def test_one_who_is_put_in_furniture_is_moved_clear_of_it(game, tower):
    piece = next(one for own in tower.floor(2).furniture for one in own if one.blocks)
    go(game, pose := pose_in(tower, 2, piece.at))
    at, _ = in_frame(tower.shell, game.player.feet)
    assert polygons.distance(piece.polygon, at) > 0.25
    assert game.player.pose.height_m == pytest.approx(pose.height_m, abs=0.03)


@pytest.mark.parametrize("pitch_deg", [-50.0, 0.0, 70.0])
def test_a_marker_stands_in_the_room_and_its_note_is_not_read_from_below(game, tower, pitch_deg):
    markers, pose = game.get(Marking).markers, in_a_room(tower, 4)
    go(game, pose._replace(heading_deg=pose.heading_deg + 180, pitch_deg=pitch_deg))
    game.press("g")
    game.type("Here\r")
    game.until(lambda: markers.shown)
    (marker,) = markers.shown.values()
    assert room_round(game.viewer.interiors.floors, marker.head) == game.get(Indoors).whereabouts
    assert pitch_deg < 70 or marker.mark.z_cm == pytest.approx(100 * pose.height_m, abs=3)
    assert not marker.note.is_hidden()
    go(game, in_a_room(tower, 3))
    assert marker.note.is_hidden()
    game.context.send(Unmark(marker.mark.x_cm, marker.mark.y_cm))
    game.until(lambda: not markers.shown)


def test_a_friend_upstairs_has_no_tag_until_visited_and_opens_doors(game, tower):
    go(game, in_a_room(tower, 0))
    ada = game.join("Ada", in_a_room(tower, 6))
    game.until(lambda: game.sees(ada) and game.sees(ada).is_walled_off and not game.avatars.tagged)
    game.client.visit(ada.client.slot)
    game.until(lambda: level_of(game) == 6 and not game.player.is_held and game.avatars.tagged)
    floor, _ = here = game.get(Indoors).whereabouts
    assert here == room_round(game.viewer.interiors.floors, game.sees(ada).feet)
    own, _ = in_frame(tower.shell, game.player.feet)
    doors = [one for one in enumerate(floor.plan.doors) if one[1].leaf == Leaf.HINGED]
    number, door = max(doors, key=lambda one: abs(one[1].at - own))
    assert game.viewer.rooms.open_share(floor, number) == 0.0
    ada.pose = pose_in(tower, 6, door.step_into(door.rooms[1]))
    game.until(lambda: game.viewer.rooms.open_share(floor, number) == 1.0)


def test_a_friend_in_a_shop_is_seen_through_its_window(game, city):
    def windows(interior):
        plan = interior.plan(0)
        return [
            gap.opening
            for room, own in zip(plan.rooms, plan.gaps, strict=True)
            for gap in own
            if room.tenant >= 0 and gap.door < 0 and gap.span.end_m - gap.span.start_m > 1.5
            if gap.low_m < 1.0 and gap.high_m > 2.0
        ]

    shop = inside.building(city, windows)
    window = windows(shop)[0]
    go(game, pose_in(shop, 0, window.middle + 2.6 * window.outwards, -window.outwards))
    game.viewer.load(game.context.view())
    ada = game.join("Ada", pose_in(shop, 0, window.middle - 1.0 * window.outwards, window.outwards))
    game.until(lambda: game.sees(ada) and game.avatars.tagged)
    seen = game.picture()
    game.sees(ada).body.path.hide()
    assert changed(seen, game.picture())[35:60, 70:90].sum() > 30
    assert not game.sees(ada).is_walled_off


@pytest.mark.parametrize("place", [in_lift, in_a_room])
def test_the_camera_behind_stays_in_the_room(game, tower, place):
    go(game, place(tower, 2))
    game.press("z")
    here, furthest_m = game.get(Indoors).whereabouts, 0.0
    for step in range(24):
        game.player.heading_deg, game.player.pitch_deg = 47.0 * step, (-70.0, 0.0, 70.0)[step % 3]
        game.frame()
        at, height_m = in_frame(tower.shell, game.player.camera)
        assert polygons.contains(here.room.polygon, at, -0.25)
        assert here.floor.plan.storey.floor_m + 0.25 < height_m < here.room.ceiling_m - 0.25
        furthest_m = max(furthest_m, abs(at - in_frame(tower.shell, game.player.eye)[0]))
    game.press("z")
    assert furthest_m > 0.2


def test_no_passer_by_is_asked_through_a_wall(game, tower):
    people, asking = game.viewer.street_life.movers.people, game.get(AskingTheWay)
    go(game, in_lift(tower, 0))
    game.until(lambda: people.latest)
    flow, rows = people.latest
    rows, feet = rows[:1].copy(), game.player.feet
    rows["at"] = feet.metres_from(flow.origin) + 3 * ahead_of(game.player.heading_deg)
    rows["height_m"], people.latest = feet.height_m, (flow, rows)
    asking.actions["ask_way"]()
    assert (game.panel, game.notices.latest) == (None, "Nobody is near enough to ask.")


def test_a_shut_door_stops_a_ray(game, tower):
    go(game, in_lift(tower, 2))
    floor, room = game.get(Indoors).whereabouts
    door = floor.plan.doors[floor.plan.doors_of[room][0]]
    way = (door.at - door.step_into(room)) * tower.shell.axis / abs(door.at - door.step_into(room))
    ray = game.player.eye, (way.real, way.imag, 0.0), 100.0
    through = game.viewer.pick(*ray)
    game.viewer.rooms.is_lift_shut = True
    game.until(lambda: not game.viewer.rooms.open_share(floor, floor.plan.doors_of[room][0]))
    shut, game.viewer.rooms.is_lift_shut = game.viewer.pick(*ray), False
    assert shut.distance_m < 1.2 < 2.0 < through.distance_m
    assert shut.building == tower.shell.anchor_cm


def test_the_street_is_quieter_and_duller_indoors(game, tower):
    sound = game.get(CitySound)
    go(game, in_lift(tower, 0))
    within = sound.levels
    game.press("y")
    game.until(lambda: not sound.levels.rumble)
    assert within.wind < sound.levels.wind / 5
    assert within.wind + within.traffic < within.rumble < sum(sound.levels)
