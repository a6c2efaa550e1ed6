import contextlib

import pytest

from tests.game.sharing.rooms import Room, keep_guests_apart


@pytest.fixture
def same_home(monkeypatch, tmp_path):
    """Gives a guest the cache of an earlier one."""
    return keep_guests_apart(monkeypatch, tmp_path / "homes")


@pytest.fixture
def open_room(same_home):
    with contextlib.ExitStack() as stack:
        yield lambda *packs, **options: Room(stack, packs, **options)
