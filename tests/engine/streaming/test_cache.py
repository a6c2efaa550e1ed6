from types import SimpleNamespace

from engine.streaming.cache import TileCache


def filled(keys, budget_bytes):
    cache = TileCache(budget_bytes)
    for key in keys:
        cache.add(SimpleNamespace(key=key, byte_count=10))
    return cache


def test_nothing_goes_while_the_budget_holds():
    assert filled("abcdefghij", 100).evict(wanted=set()) == []


def test_the_least_recently_wanted_go_first_and_leave_room_to_spare():
    cache = filled("abcdefghijk", 100)
    cache.touch("a")
    assert cache.evict(wanted={"c"}) == ["b", "d", "e"]
    assert cache.byte_count == 80


def test_wanted_tiles_stay_whatever_they_cost():
    cache = filled("abc", 5)
    assert cache.evict(wanted={"a", "c"}) == ["b"]
    assert list(cache.tiles) == ["a", "c"]
