import threading
import time

from engine.core.threads import CorePool, Priority


def queued(pool, priority, name, done):
    def work():
        with pool.hold(priority):
            done.append(name)

    waiting = len(pool._waiting)
    (thread := threading.Thread(target=work)).start()
    while thread.is_alive() and len(pool._waiting) == waiting:
        time.sleep(0.001)
    return thread


def test_a_long_job_gives_way_to_its_equals_in_their_order_but_not_to_the_unhurried():
    pool, done = CorePool(1), []
    with pool.hold():
        threads = [queued(pool, Priority.UNHURRIED, "skyline", done)]
        threads += [queued(pool, Priority.URGENT, name, done) for name in ("first", "second")]
        assert done == []
        pool.give_way()
        assert done == ["first", "second"]
    for thread in threads:
        thread.join()
    assert done[-1] == "skyline"


def test_with_a_core_to_spare_nothing_waits():
    pool, done = CorePool(2), []
    with pool.hold():
        queued(pool, Priority.UNHURRIED, "skyline", done).join()
        assert done == ["skyline"]
