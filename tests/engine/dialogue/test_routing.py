"""Routes and the places that they lead to, against the map and the meshes."""

import re
from itertools import pairwise

import numpy as np
import pytest
import shapely

from engine.city import City
from engine.core.structs import table
from engine.dialogue.buildings import RADIUS_M, Buildings
from engine.dialogue.conversation import Situation
from engine.dialogue.gazetteer import Gazetteer
from engine.navigation import routing
from engine.world.region import Region
from engine.world.terrain import KERB_HEIGHT_M
from tests.engine.dialogue.ground import HERE, Survey, everywhere, flat, furniture
from tests.support import NO_LANDMARKS

FAR_CM = 10**14 - 10**14 * 1j
KINDS = ("park", "square", "shop", "tallest building")
ORIGIN = shapely.Point(0, 0)


def check_route(city, route):
    survey = Survey(city, route.points)
    points = flat(route.points, survey.origin)
    line, streets = shapely.LineString(points), survey.streets()
    assert line.length / 100 == pytest.approx(route.length_m)
    pavement = shapely.LineString(points[:-1])  # the last leg may go up to a door
    assert shapely.distance(pavement, survey.lots()).min() > 30
    assert pavement.distance(furniture(city, route.points)) > 40
    assert streets.buffer(1500).contains(pavement)
    borders = [table(one.points) for one in city.layout.outlines_in(Region.bounding(route.points))]
    stripes = np.concatenate([one["point"][one["crossing_cm"] > 0] for one in borders])
    junctions = [part.coords[end] for part in streets.geoms for end in (0, -1)]
    crossings = shapely.multipoints([*junctions, *flat(stripes, survey.origin)])
    for leg, height_m in zip(map(shapely.LineString, pairwise(points)), route.lifts_m, strict=True):
        assert height_m == (0.0 if leg.intersects(streets) else KERB_HEIGHT_M)
        assert height_m or leg.distance(crossings) < 2500
    for along_m, sentence in route.turns:
        name = re.search(r"(?:onto|along) (.*)\.", sentence)[1]
        ahead = shapely.line_interpolate_point(line, (along_m + np.arange(10, 90, 5)) * 100)
        assert shapely.distance(ahead, survey.streets(name)).min() < 1100
    return survey


def check_place(kind, reply, survey):
    end = survey.point(reply.route.points[-1])
    if kind in ("park", "square"):
        assert shapely.distance(end, survey.lots(kind)).min() < 400
    if kind != "tallest building":
        assert reply.place in survey.plan["places"]
        assert end.distance(survey.point(complex(*reply.place["door_cm"]))) < 100


@pytest.mark.parametrize(
    ("seed", "at"),
    [
        (7, HERE.at),
        (2, FAR_CM),
        *(
            pytest.param(n, n * (310_007 - 170_003j), marks=pytest.mark.slow)
            for n in range(-12, 13)
        ),
    ],
)
def test_routes_keep_to_pavements_and_end_at_real_places(talk, design, notices, seed, at):
    city = City(seed, design)
    conversation = talk(city=city)
    replies = {
        kind: conversation.hear(f"take me to the {kind}", Situation(at, 0)) for kind in KINDS
    }
    for kind, reply in replies.items():
        if reply.route:
            assert (reply.order, reply.route.destination in reply.text) == ("lead", True)
            assert abs(reply.route.points[0] - at) < 20_000
            check_place(kind, reply, check_route(city, reply.route))
        else:
            assert re.search("know of no|already|Look around", reply.text)
    assert sum(bool(reply.route) for reply in replies.values()) >= 2
    assert notices == []


def test_turns_are_called_the_way_that_the_route_goes(talk):
    conversation, agreed = talk(), []
    for step in range(12):
        situation = Situation(step * (23_000 + 17_000j), 0)
        route = conversation.hear("take me to the tallest building", situation).route
        line = shapely.LineString(flat(route.points)) if route else None
        for along_m, sentence in route.turns if route else ():
            if along_m > 15 and (side := re.search("(?<!bear )(left|right)", sentence.lower())):
                a, b, c, d = (
                    complex(*line.interpolate((along_m + by_m) * 100).coords[0])
                    for by_m in (-10, 0, 35, 45)
                )
                if abs(np.angle((d - c) / (b - a) if d != c else 1)) > 0.5:
                    agreed.append((((d - c) / (b - a)).imag > 0) == (side[1] == "left"))
    assert len(agreed) >= 10
    assert all(agreed)


def test_the_search_finds_routes_as_good_as_one_with_no_guess(talk, monkeypatch):
    def lengths_m():
        replies = (talk().hear(f"take me to the {kind}", HERE) for kind in KINDS)
        return [reply.route.length_m for reply in replies if reply.route]

    guided = lengths_m()
    monkeypatch.setattr(routing, "_guess_cm", lambda *_: 0.0)
    assert guided == pytest.approx(lengths_m())


def test_a_search_gives_up_at_its_bound(talk, monkeypatch):
    monkeypatch.setattr(routing, "MAX_STEPS", 3)
    reply = talk().hear("take me to the tallest building", HERE)
    assert (reply.route, reply.order, "can't find a way" in reply.text) == (None, None, True)


@pytest.mark.parametrize("kind", ["park", "square"])
def test_the_nearest_open_space_is_the_map_s(level_city, dialogue, kind):
    city = level_city  # the paving round a landmark is no square to the guide
    place = Gazetteer(city, dialogue).find(kind, HERE)
    gap_cm = abs(place.point - HERE.at)
    places = Survey(city, [HERE.at], int(gap_cm) + 1000).plan["places"]
    doors = [complex(*one["door_cm"]) for one in places if one["kind"] == kind]
    assert min(doors, key=lambda door: abs(door - HERE.at)) == place.point


def test_the_tallest_building_is_the_map_s(city, dialogue):
    place = Gazetteer(city, dialogue).find("tallest", HERE)
    radius_cm = RADIUS_M * 100
    survey = Survey(city, [HERE.at], radius_cm)
    heights_cm = {
        building["id"]: building["height_cm"]
        for building in survey.plan["buildings"]
        if abs(complex(*survey.local(building["footprint"]).mean(axis=0))) < radius_cm
    }
    assert heights_cm[f"{place.key % 2**64:016x}-0"] == max(heights_cm.values())
    assert place.height_m == pytest.approx(max(heights_cm.values()) / 100, abs=0.01)


@pytest.mark.parametrize("heading_deg", [0, 90, 180, 270])
def test_that_building_is_the_one_in_sight(city, dialogue, heading_deg):
    survey = Survey(city, [0j], 9000)
    sight = shapely.LineString(flat([0j, 8000j * (-1j) ** (heading_deg // 90)]))
    lots = {lot["id"]: shapely.Polygon(lot["polygon"]) for lot in survey.plan["lots"]}
    built = [building["lot"] for building in survey.plan["buildings"]]
    hit = {key: ORIGIN.distance(lots[key] & sight) for key in built if lots[key].intersects(sight)}
    gaps = hit or {key: ORIGIN.distance(lots[key]) for key in built}
    buildings = Buildings(city, dialogue.names)
    place = buildings.at_anchor(buildings.anchor_in_sight(0j, heading_deg))
    assert f"{place.key % 2**64:016x}" == min(gaps, key=gaps.get)


def test_a_place_has_one_name_from_anywhere(city, design, dialogue):
    park = Gazetteer(city, dialogue).find("park", HERE)
    afresh = Gazetteer(City(7, design), dialogue).find("park", Situation(park.point, 0))
    assert (afresh.key, afresh.name) == (park.key, park.name)


def test_in_a_pack_with_no_parks_the_guide_knows_of_none(talk):
    conversation = talk(everywhere(park_share=0, park_quarter_share=0))
    for question in ("take me to a park", "where is the nearest park"):
        reply = conversation.hear(question, HERE)
        assert "know of no park within 2 kilometres" in reply.text
        assert (reply.route, reply.order, reply.place) == (None, None, None)
    assert conversation.hear("yes", HERE).place["kind"] == "square"


def test_where_the_rules_build_nothing_there_are_no_shops_and_no_towers(talk):
    conversation = talk(everywhere(rules='"bare.cga"') | {"bare.cga": "Lot --> NIL"} | NO_LANDMARKS)
    assert "know of no shop" in conversation.hear("find a shop", HERE).text
    assert "know of no tall" in conversation.hear("find the tallest building", HERE).text
    assert "don't see a building" in conversation.hear("what is that building", HERE).text


@pytest.mark.parametrize("pavement_m", [0.5, 1.13, 1.4])
def test_narrow_pavements_can_be_walked(talk, notices, pavement_m):
    conversation = talk(everywhere(pavement_m=pavement_m))
    route = conversation.hear("take me to the tallest building", HERE).route
    assert (route.length_m > 50, notices) == (True, [])
