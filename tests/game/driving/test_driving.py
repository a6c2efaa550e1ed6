"""Driving in the whole game, drawn offscreen."""

import numpy as np
import pytest

from content.design import load_design
from engine.city import City
from engine.core.plane import snap
from engine.navigation.geometry import ahead_of, heading_of
from engine.navigation.roads import Roads
from engine.plan import plan_of
from engine.schedules import Schedules
from engine.sim.position import Position
from engine.traffic.design import Service
from engine.traffic.movers import Activity
from game.features.driving.feature import Driving
from game.features.driving.instruments import Instruments
from netcode.client.client import Client
from netcode.protocol.poses import BodyId, Pose
from netcode.protocol.vehicles import Lift, OnBus, Ride, Vehicle
from netcode.transport.mailbox import now_s
from tests.chauffeur import Chauffeur
from tests.game.offscreen import FRAME_S, game_of
from tools.benchmarks.unsaved import unsaved_hosting

pytestmark = pytest.mark.slow


@pytest.fixture
def game(city):
    with game_of(city) as game:
        game.driving = game.get(Driving)
        yield game


def run(game, duration_s, *keys):
    game.devices.held = set(keys)
    for _ in range(round(duration_s / FRAME_S)):
        game.clock_s += FRAME_S
        game.frame()
    game.devices.held = set()


def prompt(game):
    return game.get(Instruments).dashboard.prompt.text


def call_and_get_in(game):
    driving = game.get(Driving)
    game.press("y")
    game.until(lambda: driving.own)
    stand_beside(game, driving.own.seen.box)
    game.press("r")
    assert driving.driven
    return driving.driven


def stand_beside(game, box):
    game.player.place(box.position.moved(box.ahead * -1j * (box.width_m / 2 + 0.5), 0.2))
    game.until(lambda: game.get(Driving).chance)


def movers(game, reach_m=120.0):
    flow = game.viewer.street_life.flow
    at = game.player.feet.metres_from(flow.origin)
    return flow, flow.movers(game.clock_s, at, reach_m, 0.0)


def go_to(game, flow, row, aside_m=0.0):
    at = complex(row["at"] - 1j * aside_m * row["ahead"])
    game.player.place(Position.at(flow.origin, float(row["height_m"])).moved(at))


def test_a_called_car_is_driven_left_and_kept_with_the_world(city):
    with unsaved_hosting(city) as hosting:

        def joined():
            return Client(hosting.local_link(bytes(32), "Ann"), bytes(32), now_s())

        with game_of(city, host=(hosting, joined())) as game:
            car, start = call_and_get_in(game), game.player.feet
            assert "handbrake" in prompt(game) and game.context.view().eye != game.player.eye
            run(game, 1.5, "w")
            assert 20 < int(game.get(Instruments).dashboard.speed.text) < 45
            game.press("r")  # it brakes first
            assert car.is_driven
            run(game, 2)
            assert not car.is_driven and 0.3 < car.seen.box.gap_m(game.player.feet) < 1
            assert 8 < abs(game.player.feet.metres_from(start.world_cm)) < 20
            assert prompt(game) == "R to drive"
            game.press("r")
            at_cm = car.seen.pose.at_cm

            def is_told(host):
                member = host.members[game.client.slot]
                return member.ride.is_driving and Pose.of(member.position.spot).at_cm == at_cm

            game.until(lambda: hosting.call(is_told).result())
            hosting.call(lambda host: host.drop(host.members[0].channel, "it left")).result()
        with game_of(city, at=None, host=(hosting, joined())) as game:
            assert abs(game.get(Driving).driven.seen.pose.at_cm - at_cm) < 2


def test_a_parked_vehicle_stops_a_walker_and_can_be_taken(game):
    flow, rows = movers(game, reach_m=400.0)
    parked = rows[(rows["activity"] == Activity.PARKED) & (rows["kind"] == 0)]
    row = parked[np.abs(parked["at"]).argmin()]
    go_to(game, flow, row, aside_m=-2.5)
    game.player.heading_deg = heading_of(-1j * complex(row["ahead"]))
    game.until(lambda: game.driving.chance and not game.player.awaits_floor)
    run(game, 2, "w")
    assert game.driving.chance.vehicle.box.gap_m(game.player.feet) == pytest.approx(0.35, abs=0.03)
    game.press("r")
    game.frame()
    assert game.driving.driven.taken == row["key"] and row["key"] in game.viewer.street_life.hidden


def test_traffic_stops_for_a_player_and_then_rejoins_its_timetable(game):
    game.clock_s = 100.0
    flow, rows = movers(game)
    later = flow.moved(rows, 104.0)
    row = later[np.abs(later["at"] - rows["at"]).argmax()]
    key, street, gaps_m = int(row["key"]), game.driving.street, []
    go_to(game, flow, row)
    for _ in range(30):
        run(game, 0.3)
        gaps_m.append(street.with_key(key).box.gap_m(game.player.feet))
    assert 0.5 < min(gaps_m) < 4 and abs(street.with_key(key).box.velocity) < 0.1
    boxes = street.boxes(game.player.feet, 70.0)
    assert not any(
        one.gap_m(other.position) == 0 for one in boxes for other in boxes if one != other
    )
    assert key in game.viewer.street_life.hidden
    game.player.is_flying = True
    game.player.place(game.player.feet.moved(0j, 10.0))
    run(game, 3)
    assert abs(street.with_key(key).box.velocity) > 3
    for _ in range(120):
        run(game, 0.5)
        if seen := street.with_key(key):  # the player keeps it in sight
            game.player.place(seen.box.position.moved(0j, 10.0))
        if key not in game.viewer.street_life.hidden:
            return
    pytest.fail("it is still late")


def test_a_bus_is_boarded_at_a_stop(game):
    kinds = [one.service == Service.BUS for one in game.context.city.design.traffic.vehicles]
    flow, found = Schedules.of(game.context.city).flow(0j, 60_000, 0, 15 * 60), []
    while not len(found):
        game.clock_s += 2.0
        rows = flow.movers(game.clock_s, 0j, 600.0, 0.0)
        found = rows[(rows["activity"] == Activity.AT_STOP) & np.take(kinds, rows["kind"])]
        assert game.clock_s < 600
    go_to(game, flow, found[0], aside_m=2.0)
    game.viewer.load(game.viewer.view(game.player.eye, 0.0, 0.0))
    run(game, 0.3)
    assert prompt(game) == "R to board"
    game.press("r")
    start = game.player.feet
    for _ in range(60):
        run(game, 1)
        if abs(game.player.feet.metres_from(start.world_cm)) > 80:
            break
    assert abs(game.player.feet.metres_from(start.world_cm)) > 80
    assert game.driving.seat == OnBus(int(found[0]["key"]))
    bus = game.driving.inside.box
    game.press("r")
    assert not game.driving.inside and bus.gap_m(game.player.feet) > 0.3


def test_a_friend_gives_a_lift_and_their_car_is_in_the_way(game):
    car = call_and_get_in(game)
    ahead = car.seen.box.position.moved(car.seen.box.ahead * 12)
    pose = Pose(ahead.world_cm, ahead.height_m, car.seen.heading_deg, is_riding=True)
    friend = game.join("Ann", pose)
    friend.client.ride(Ride(Vehicle("van", 3)))
    game.until(lambda: game.driving.street.friends.by_slot)
    run(game, 3, "w")
    (van,) = game.driving.street.friends.by_slot.values()
    assert -6 < van.box.local(car.motion.position).real < -4.3
    game.press("r")
    game.until(lambda: not car.is_driven)
    stand_beside(game, van.box)
    game.until(lambda: prompt(game) == "R to ride with Ann")
    game.press("r")
    seat = Lift(friend.client.slot, 1)
    game.until(lambda: (friend.client.players[game.client.slot].ride or Ride()).seat == seat)
    friend.pose = pose._replace(at_cm=pose.at_cm + 800 * ahead_of(pose.heading_deg))
    game.until(lambda: abs(game.player.pose.at_cm - friend.pose.at_cm) < 3)
    assert {BodyId(game.client.slot), BodyId(friend.client.slot)} <= game.driving.seats.keys()
    game.leave(friend)
    game.frame()
    assert not game.driving.inside and not game.player.pose.is_riding


def test_the_way_back_onto_the_road(game):
    car = call_and_get_in(game)
    run(game, 5, "w", "d")
    game.devices.held = {"w"}
    game.until(lambda: "back on the road" in prompt(game))
    game.devices.held, stuck = set(), car.motion.position
    game.press("y")
    game.until(lambda: abs(car.motion.position.metres_from(stuck.world_cm)) > 2)
    stretch, middle = Roads(game.context.city).nearest(car.motion.position.world_cm)
    assert abs(middle - car.motion.position.world_cm) < stretch.width_cm / 2 - 80
    assert car.is_driven and abs((car.motion.ahead / stretch.ahead).imag) < 0.1


def test_a_car_in_a_canal_is_put_back_on_a_road(game):
    car, city = call_and_get_in(game), game.context.city
    canals = (one["points"] for one in plan_of(city, 0j, 200_000)["streets"] if one["is_canal"])
    at = snap(min(((complex(*one[0]) + complex(*one[1])) / 2 for one in canals), key=abs))
    place = Position.at(at, game.player.surroundings.ground_m(Position.at(at)))
    game.viewer.load(game.viewer.view(place, 0.0, 0.0))
    car.place(Pose(at, place.height_m))
    game.until(lambda: car.motion.is_in_water)
    game.until(lambda: not (car.motion.is_in_water or game.player.is_held))
    run(game, 2)
    assert car.is_driven and car.motion.position.height_m == pytest.approx(place.height_m, abs=0.3)


def test_a_driver_drives_on_after_an_edit_to_the_packs(game, make_pack):
    call_and_get_in(game)
    before = game.context.city
    edited = City(7, load_design([make_pack({"streets.toml": "[main_streets]\nwidth_m = 19"})]))
    game.viewer.begin_change(edited)
    while game.context.city is before:
        game.viewer.advance_change(game.context.view())
    game.driving.change_city(before)
    run(game, 2)
    game.devices.stick = 1j
    run(game, 1)
    assert game.driving.driven.motion.speed_m_s > 3


def test_the_guide_rides_along_gives_the_turns_and_says_when_they_are_there(game):
    game.ask("take me to a cinema")
    if game.panel:
        game.press("escape")
    goal = game.guide.escort.route[-1]
    car = call_and_get_in(game)
    game.until(lambda: game.guide.road)
    route = Roads(game.context.city).route(car.motion.position.world_cm, car.motion.ahead, goal)
    assert route.turns and game.guide.is_seated
    game.driving.street.boxes = lambda *_: []  # the chauffeur does not look out for traffic
    chauffeur, game.subtitles = Chauffeur(route.points, 11.0), []
    for _ in range(3000):
        motion = car.motion
        at_m = motion.position.world_cm / 100
        run(game, FRAME_S, *chauffeur.keys(at_m, motion.heading_deg, motion.speed_m_s))
        assert car.seen.box.gap_m(game.guide.escort.position) == 0
        if game.guide.escort.mode != "lead":
            break
    assert abs(car.motion.position.metres_from(goal)) < 50
    names = game.context.city.names
    for turn in route.turns:
        words = "left" if turn.is_left else "right", names.of_street(turn.street).lower()
        assert any(all(word in line.lower() for word in words) for line in game.subtitles)
    game.press("r")
    game.until(lambda: not game.guide.is_seated)
    assert abs(game.guide.offset_from(game.player.feet)) < 3
    assert car.seen.box.gap_m(game.guide.escort.position) > 0.3


def test_the_view_from_behind_shows_the_player_and_keeps_out_of_walls(game):
    game.press("z")
    game.until(lambda: game.avatars.own)
    distances_m = []
    for _ in range(8):
        game.player.turn(45 + 0j)
        run(game, 1.5)
        eye, camera = game.player.eye, game.context.view().eye
        way = camera.metres_from(eye.world_cm)
        way = np.array([way.real, way.imag, camera.height_m - eye.height_m])
        distances_m.append(size_m := float(np.linalg.norm(way)))
        assert game.viewer.pick(eye, tuple(way / size_m), size_m) is None
    assert min(distances_m) < 2.5 < 3 < max(distances_m)
    game.press("z")
    assert game.avatars.own is None and game.context.view().eye == game.player.eye
