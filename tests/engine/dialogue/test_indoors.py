"""What the guide says and where she leads in buildings."""

import dataclasses
from itertools import islice

import pytest
import shapely

from engine.dialogue.conversation import Conversation, Situation
from engine.dialogue.escort import Escort, Footing
from engine.interiors.interior import interior_of, lots_near
from engine.interiors.plans import Placed
from engine.interiors.polygons import rectangle
from engine.interiors.rooms import Role
from engine.interiors.routes import Waypoint
from engine.navigation.furniture import CLEARANCE_M, Obstacles
from engine.navigation.passages import Passages
from engine.navigation.sights_indoors import counter_of, lookout_of
from engine.sim.indoors import in_frame, in_world, room_round
from engine.sim.position import Position
from engine.world.room_kinds import Furniture
from tests.engine.interiors.walking import Walker
from tests.game import inside


def at(feet):
    return Situation(feet.world_cm, 0.0, feet=feet, guide=feet)


def end_of(route):
    if route.passage:
        return route.passage.points[-1]
    return Position.at(route.points[-1], route.land_m(route.points[-1]) + route.lifts_m[-1])


@pytest.fixture(scope="module")
def tower(city):
    return inside.tower(city, storeys=5)


def in_a_room(interior, level):
    plan = interior.plan(level)
    return in_world(interior.shell, plan.hub_of(len(plan.rooms) - 1), plan.storey.floor_m)


def ride(interior, feet, level):
    shell = interior.shell
    return in_world(shell, in_frame(shell, feet)[0], shell.storeys[level].floor_m)


def test_a_way_across_a_room_goes_round_the_furniture_or_there_is_none():
    room, table = rectangle(0j, 8 + 5j), Placed(Furniture("table", 0, 4.0, 1.0), 4 + 2j, 1)
    way = Obstacles(room, [table]).way(1 + 1j, 7 + 1j)
    line = shapely.LineString([(one.real, one.imag) for one in way])
    assert line.distance(shapely.box(3.5, 0, 4.5, 4)) >= CLEARANCE_M
    assert line.length < 11
    screen = Placed(Furniture("screen", 0, 4.6, 1.0), 4 + 2.3j, 1)
    assert Obstacles(room, [screen]).way(1 + 1j, 7 + 1j) is None


def test_she_offers_to_go_in_and_leads_to_the_counter_and_out(talk, city, notices):
    conversation = talk()
    asked = conversation.hear("take me to a bakery", Situation(0j, 0.0))
    name, door = asked.route.destination, at(end_of(asked.route))
    assert "Take me inside" in conversation.arrive(door).choices
    counter = at(end_of(conversation.hear("yes", door).route))
    assert "counter" in conversation.arrive(counter).text

    interior = interior_of(city, *lots_near(city, counter.at, 0.5)[0])
    here = room_round([interior.floor(0)], counter.feet)
    assert interior.shell.tenants[here.room.tenant].name == name
    point = in_frame(interior.shell, counter.feet)[0]
    kept = [one for one in here.floor.furniture[here.number] if one.kind.spots]
    assert min(abs(one.at - point) for one in kept) < 2.5
    assert f"{name}, on the ground floor" in conversation.hear("where am I", counter).text
    assert conversation.hear("show me the counter", counter).route is None

    street = at(end_of(conversation.hear("how do I get out?", counter).route))
    assert "Fresh air" in conversation.arrive(street).text
    assert "already" in conversation.hear("how do I get out?", street).text
    assert notices == []


def test_a_rooftop_is_reached_by_the_street_the_door_and_the_lift(talk, city, notices):
    conversation = talk()
    start = at(end_of(conversation.hear("take me to a park", Situation(0j, 0.0)).route))
    route = conversation.hear("take me to a rooftop", start).route
    going_in = conversation.arrive(at(end_of(route)))
    assert "In we go" in going_in.text
    lift = end_of(going_in.route)
    assert "Choose the roof" in conversation.arrive(at(lift)).text
    interior = interior_of(city, *lots_near(city, lift.world_cm, 0.5)[0])
    roof = at(end_of(conversation.resume(at(ride(interior, lift, -1))).route))
    assert "view" in conversation.arrive(roof).text
    assert "on the roof" in conversation.hear("where am I", roof).text
    assert notices == []


def test_she_leads_out_before_she_leads_to_a_park(talk, tower, notices):
    conversation, upstairs = talk(), at(in_a_room(tower, 3))
    assert "floor 3" in conversation.hear("what floor is this", upstairs).text
    route = conversation.hear("take me to a park", upstairs).route
    lift = end_of(route)
    assert room_round([tower.floor(3)], lift).room.role == Role.LIFT
    assert "the ground floor" in conversation.arrive(at(lift)).text
    street = end_of(conversation.resume(at(ride(tower, lift, 0))).route)
    onwards = conversation.arrive(at(street))
    assert (onwards.lines, onwards.route.passage) == ((), None)
    assert route.destination in conversation.arrive(at(end_of(onwards.route))).text
    assert notices == []


def test_a_dialogue_with_no_word_of_doors_makes_no_offer(city, dialogue, phrasebook):
    edges = {event: node for event, node in dialogue.graph.edges.items() if event != "at_door"}
    older = dataclasses.replace(dialogue, graph=dataclasses.replace(dialogue.graph, edges=edges))
    conversation = Conversation(city, older, phrasebook, "Ada")
    route = conversation.hear("take me to a bakery", Situation(0j, 0.0)).route
    assert len(conversation.arrive(at(end_of(route))).lines) == 1


def test_she_follows_round_a_wall_though_the_player_is_just_behind_it():
    escort = Escort(Position.at(0j), 0.0)
    escort.follow()
    escort.footing = Footing(is_firm=True, is_indoors=True)
    wall = shapely.LineString([(-9, 0.4), (5.5, 0.4)])
    path = shapely.LineString([(0, 0), (6, 0), (6, 0.8), (-3, 0.8)])
    for step in range(160):
        point = path.interpolate(0.3 * step)
        escort.advance(0.05, Position.at(0j).moved(complex(point.x, point.y)))
        feet = escort.position.offset
        assert wall.distance(shapely.Point(feet.real, feet.imag)) > 0.25
    assert abs(escort.position.offset - (-3 + 0.8j)) < 2.2


@pytest.mark.slow
def test_a_body_can_walk_her_ways_in_up_and_out_from_any_point_on_them(city):
    sites = ((site, interior_of(city, *site)) for site in lots_near(city, 0j, 700)[::3])
    low = (one for one in sites if one[1] and one[1].shell.roof_exit)
    low = list(islice((one for one in low if len(one[1].shell.storeys) < 8), 2))
    assert len(low) == 2
    for site, interior in low:
        passages = Passages(interior)
        for goal in counter_of(passages, 0)[0], lookout_of(passages, *site):
            street = passages.street_before(goal)
            walker = Walker(interior, street.waypoint)
            for end, share in (goal, 0.6), (goal, 1), (street, 0.4), (street, 1):
                start = passages.spot_of(walker.player.position)
                points = passages.between(start, end, may_ride=False).points
                way = [Waypoint(*in_frame(interior.shell, one)) for one in points]
                assert walker.follow(way[1 : round(share * len(way))]) is None
