from collections import Counter

from engine.plan import plan_of
from engine.world.names import join_straightest
from engine.world.quarters import Street


def street(key, *points):
    return Street(key, tuple(map(complex, points)), is_main=True)


def test_a_name_goes_straight_on_at_a_crossroads_and_not_round_a_corner():
    streets = [
        street(5, -100, 0),
        street(3, 100 + 10j, 0),
        street(8, 0, 100j),
        street(9, 0, -100j),
        street(1, 100 + 10j, 100 + 200j),
    ]
    assert join_straightest(streets, 0.8) == {5: 3, 3: 3, 8: 8, 9: 8, 1: 1}


def test_at_a_fork_the_straighter_arm_keeps_the_name():
    streets = [street(1, -100, 0), street(2, 0, 100 + 40j), street(3, 0, 100 - 10j)]
    assert join_straightest(streets, 0.8) == {1: 1, 2: 2, 3: 1}


def test_streets_are_named_and_names_span_several_junctions(city):
    streets = plan_of(city, 0j, 80_000)["streets"]
    for kind in ("main", "minor"):
        names = Counter(street["name"] for street in streets if street["class"] == kind)
        assert len(names) > 10
        assert names.total() / len(names) > 1.5
        assert all(name and "{" not in name for name in names)


def test_neighbourhoods_are_named_by_area(city):
    names = [city.names.of_place(complex(x, 0)) for x in range(0, 1_000_000, 10_000)]
    assert 3 < len(set(names)) < 20


def test_no_two_neighbourhoods_within_a_few_kilometres_share_a_stem(city):
    points = [complex(x, y) * 25_000 for x in range(-12, 13) for y in range(-12, 13)]
    names = {int(city.layout.zone_at(point).key): city.names.of_place(point) for point in points}
    stems = city.design.vocabulary.place_stems
    used = {stem for name in names.values() for stem in stems if stem in name}
    assert len(used) == len(names) > 15
