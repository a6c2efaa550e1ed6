import threading
import time

from engine.core.threads import CorePool, Priority


def queued(pool, priority, done):
    def work():
        with pool.hold(priority):
            done.append(priority)

    (thread := threading.Thread(target=work)).start()
    while thread.is_alive() and priority not in pool._waiting:
        time.sleep(0.001)
    return thread


def test_a_long_job_gives_way_to_more_urgent_ones_in_their_order_and_to_no_other():
    pool, done = CorePool(1), []
    with pool.hold(Priority.DETAIL):
        threads = [queued(pool, one, done) for one in (Priority.SKYLINE, Priority.MAP)]
        threads.append(queued(pool, Priority.HOLE, done))
        assert done == []
        pool.give_way()
        assert done == [Priority.HOLE, Priority.MAP]
    for thread in threads:
        thread.join()
    assert done[-1] == Priority.SKYLINE


def test_with_a_core_to_spare_nothing_waits():
    pool, done = CorePool(2), []
    with pool.hold(Priority.HOLE):
        queued(pool, Priority.SKYLINE, done).join()
        assert done == [Priority.SKYLINE]
