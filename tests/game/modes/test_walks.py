"""Bots on foot, lines of sight, and the events of places and buildings."""

import itertools

import pytest

from engine.interiors.doorways import Leaf
from engine.navigation.geometry import ahead_of
from engine.sim.indoors import in_world
from game.modes.bots import Bots, Travel
from game.modes.city_calls import CityCalls
from game.modes.geography import Geography
from game.modes.sensing import Senses
from game.modes.services import Services
from game.modes.sight import can_see
from game.modes.state import Player, RunState
from game.modes.values import Point
from game.modes.walks import Walks
from netcode.protocol.poses import Pose


@pytest.fixture(scope="module")
def geography(city):
    return Geography(lambda: city)


@pytest.fixture(scope="module")
def calls(geography):
    return CityCalls(geography)


@pytest.fixture(scope="module")
def house(calls):
    """It has a second floor."""
    points = (point(one) for one in calls.buildings(Point(0, 0), 80))
    return next(at for at in points if any(one["floor"] == 2 for one in calls.rooms(at, 2)))


def point(record):
    return Point(record["x"], record["y"], record["z"])


def spots(geography, *records):
    return [geography.spot_of(point(one)) for one in records]


def walked(geography, start, goal):
    return [start, *(Pose(*one[:2]).quantised() for one in Walks(geography).between(start, goal))]


def test_a_room_is_found_again_from_its_point(calls, house):
    for room in calls.rooms(house, 2):
        found = calls.room_at(point(room))
        assert point(found.pop("building")) == house
        assert found == room
    assert calls.room_at(point(calls.pavement(house))) is None
    assert calls.rooms(point(calls.road(house))) == []
    assert 2 <= calls.rooms(house, 10_000)[0]["floor"] < 200


def test_walls_and_floors_hide_people_and_a_street_does_not(calls, house):
    street, lower = point(calls.pavement(house)), [point(one) for one in calls.rooms(house, 1)]
    upper = point(calls.rooms(house, 2)[0])
    assert calls.can_see(street, point(calls.road(street)))
    assert calls.can_see(upper, Point(upper.x + 0.2, upper.y, upper.z))
    assert not calls.can_see(upper, Point(upper.x, upper.y, lower[0].z))
    assert not calls.can_see(street, upper)
    assert not all(calls.can_see(*pair) for pair in itertools.combinations(lower, 2))
    behind = Point(3 * house.x - 2 * street.x, 3 * house.y - 2 * street.y)
    assert not calls.can_see(street, behind)


def test_a_walk_between_the_street_and_a_room_goes_through_no_wall(geography, calls, house):
    far = calls.pavement(Point(house.x + 60, house.y + 60))
    for start, goal in itertools.permutations(spots(geography, far, calls.rooms(house, 2)[-1])):
        way = walked(geography, start, goal)
        assert way[-1].metres_to(goal.x_cm, goal.y_cm) < 0.05
        assert way[-1].z_cm == pytest.approx(goal.z_cm, abs=20)
        assert all(can_see(geography, *leg) for leg in itertools.pairwise(way))


def test_a_walk_from_a_doorway_or_from_shop_to_shop_goes_through_no_wall(geography, calls):
    for record in calls.buildings(Point(0, 0), 30):
        building, rooms = geography.passages(point(record).at_cm), calls.rooms(point(record))
        for door in building.plan(0).doors[:4] if rooms else ():
            feet = in_world(building.shell, door.at, building.shell.storeys[0].floor_m)
            start, (goal,) = (
                Pose(feet.world_cm, feet.height_m).quantised(),
                spots(geography, rooms[-1]),
            )
            way = walked(geography, start, goal)
            assert way[-1].metres_to(goal.x_cm, goal.y_cm) < 0.05
            assert all(can_see(geography, *leg) for leg in itertools.pairwise(way))


def test_a_bot_crosses_a_street_straight_however_often_it_is_aimed(geography, calls, house):
    road, kerb = calls.road(house), calls.pavement(house)
    along, middle = ahead_of(road["heading"]), complex(road["x"], road["y"])
    across = along * 1j * ((complex(kerb["x"], kerb["y"]) - middle) / along).imag
    start, *goals = (
        geography.spot_of(Point(one.real, one.imag))
        for one in (middle + across, middle - across + along, middle - across - along)
    )
    bots, bot = Bots(Services(geography), RunState(start, 0)), Player(1, b"key", "Ada", start)
    for goal in itertools.islice(itertools.cycle(goals), int(2 * abs(across) / 0.8) - 1):
        before = bot.at_cm
        bots.aim(bot, goal, Travel(pace=1))
        bots.move(bot, 0.1)
        assert ((before - bot.at_cm) / (across / abs(across))).real > 50


def events_on(geography, way, handler):
    player = Player(1, b"key", "Ada", way[0])
    senses = Senses(RunState(way[0], 0, players={1: player}), Services(geography))
    for player.spot in way:
        yield from (record for _, _, record in senses.events([handler]))
        senses.note_places()


def test_going_into_a_building_is_told_once_each_time(geography, calls, house):
    way = walked(geography, *spots(geography, calls.pavement(house), calls.rooms(house, 2)[0]))
    told = events_on(geography, [*way, *way[::-1], *way], "building")
    assert [point(one) for one in told] == [house, house]


def test_coming_to_a_door_is_told_once_and_not_from_above(geography, calls):
    place = next(one for one in calls.places(Point(0, 0)) if one["building"])
    road, door, above = spots(
        geography, calls.road(point(place)), place, place | {"z": place["z"] + 9}
    )
    told = list(events_on(geography, [*walked(geography, road, door), door], "place"))
    assert told == [place]
    assert not list(events_on(geography, [above], "place"))


def test_players_touch_through_a_doorway_but_not_through_the_wall_beside_it(geography, house):
    building = geography.passages(house.at_cm)
    plan = building.plan(1)
    door = next(one for one in plan.doors if one.leaf == Leaf.HINGED)

    def touches(aside_m):
        ends = (door.step_into(room, 0.4) + door.inwards * 1j * aside_m for room in door.rooms)
        feet = (in_world(building.shell, one, plan.storey.floor_m) for one in ends)
        pair = [Pose(one.world_cm, one.height_m).quantised() for one in feet]
        players = {k: Player(k, b"key", "Ada", spot) for k, spot in enumerate(pair)}
        senses = Senses(RunState(pair[0], 0, players=players), Services(geography))
        return len(list(senses.events(["touch"])))

    assert (touches(0.0), touches(door.width_m / 2 + 0.05)) == (1, 0)
