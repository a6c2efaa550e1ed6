import threading
from types import SimpleNamespace

import pytest

from engine.streaming.workers import Workers


class Key(str):
    level = 0


def tile(key):
    return SimpleNamespace(key=Key(key))


def test_what_is_no_longer_asked_for_is_cancelled_and_nothing_is_made_twice():
    started, may_finish = threading.Event(), threading.Event()

    def make(key):
        started.set()
        may_finish.wait(10)
        return tile(key)

    workers = Workers(make, 1)
    workers.request("abc")
    started.wait(10)
    workers.request("eda")
    may_finish.set()
    assert [workers.take(10).key for _ in range(3)] == ["a", "e", "d"]
    assert workers.take(0.05) is None
    workers.close()


def test_a_worker_that_dies_is_replaced(caplog):
    makers = []

    def make(key):
        makers.append(threading.current_thread())
        if len(makers) == 1:
            raise MemoryError
        return tile(key)

    workers = Workers(make, 1)
    workers.request("ab")
    assert [workers.take(10).key for _ in range(2)] == ["a", "b"]
    workers.close()
    assert makers[0] is not makers[1]
    assert "a worker died" in caplog.text


def test_a_tile_that_always_fails_is_reported_and_not_tried_for_ever():
    workers = Workers(lambda _: 1 / 0, 2)
    workers.request("a")
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        workers.take(10)
    workers.close()


def test_closing_leaves_no_thread():
    before = threading.active_count()
    workers = Workers(tile, 3)
    workers.request(range(1000))
    workers.close()
    assert threading.active_count() == before
