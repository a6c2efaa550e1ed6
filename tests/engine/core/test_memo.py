import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from engine.core.memo import Memo


def test_it_forgets_what_was_used_longest_ago():
    computed = []
    memo = Memo(lambda key: computed.append(key) or key.upper(), capacity=2)
    assert "".join(map(memo, "abacab")) == "ABACAB"
    assert computed == ["a", "b", "c", "b"]


def test_threads_that_want_one_key_share_the_work():
    computed, all_asking = [], threading.Barrier(4)
    memo = Memo(lambda key: computed.append(key) or sum(range(300_000)), capacity=2)

    def ask(_):
        all_asking.wait()
        return memo("key")

    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(ask, range(4)))) == 1
    assert computed == ["key"]


def test_a_failure_is_not_remembered():
    divisors = [0, 2]
    memo = Memo(lambda key: key / divisors.pop(0), capacity=2)
    with pytest.raises(ZeroDivisionError):
        memo(8)
    assert memo(8) == 4
