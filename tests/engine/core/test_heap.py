import platform

import psutil
import pytest

from engine.core.heap import trim_heap


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="only glibc keeps them")
def test_holes_between_living_blocks_go_back_to_the_system():
    blocks = [b"x" * (60_000 + number) for number in range(1600)]
    del blocks[::2]
    before = psutil.Process().memory_info().rss
    trim_heap()
    assert before - psutil.Process().memory_info().rss > 30 << 20
