"""A tile as bytes, and its address."""

import contextlib
import hashlib
import zlib

import numpy as np
import pytest

from engine.core.structs import table
from engine.meshing.packing import DRAWING_VERSION, TileError, pack_tile, unpack_tile
from engine.meshing.tiles import TileKey
from game.network.tile_paths import TilePath, TilePathError, folder_of

KEYS = [TileKey(0, 0, 0), TileKey(1, -3, 2), TileKey(2, 1, -1), TileKey(3, 10**9, -(10**9))]
EDITION = bytes(range(32))


@pytest.fixture(scope="module")
def packed(city):
    return pack_tile(city.mesher.tile(KEYS[1]))


@pytest.mark.parametrize("key", KEYS)
def test_a_tile_comes_back_whole_from_under_half_its_bytes(city, key):
    tile = city.mesher.tile(key)
    back = unpack_tile(data := pack_tile(tile), key, city.design.surfaces)
    for made, got in zip(tile.mesh, back.mesh, strict=True):
        assert [one.tobytes() for one in made] == [one.tobytes() for one in got]
    assert np.array_equal(tile.buildings, back.buildings)
    assert pack_tile(back) == data
    assert 2 * len(data) < len(zlib.decompress(data[4:]))


def test_other_bytes_need_another_drawing_version(city):
    """Caches keep tiles for ever. Only a change to the default pack may leave the version."""
    plain = b"".join(zlib.decompress(pack_tile(city.mesher.tile(key))[4:]) for key in KEYS)
    assert (DRAWING_VERSION, hashlib.sha256(plain).hexdigest()[:16]) == (4, "cd830f22ba31d2da")


def test_what_is_not_that_tile_is_refused(city, packed):
    flipped = packed[:900] + bytes([packed[900] ^ 1]) + packed[901:]
    for data in (b"", b"<html>", packed[:-1], flipped):
        with pytest.raises(TileError, match="damaged or cut off"):
            unpack_tile(data, KEYS[1], city.design.surfaces)
    with pytest.raises(TileError, match="another tile"):
        unpack_tile(packed, KEYS[0], city.design.surfaces)


@pytest.mark.parametrize("spoil", ["index", "material", "x"])
def test_a_tile_that_would_be_unsafe_to_draw_is_refused(city, packed, spoil):
    tile = unpack_tile(packed, KEYS[1], city.design.surfaces)
    vertices, indices = map(table, tile.mesh[0])
    if spoil == "index":
        indices[5] = len(vertices)
    else:
        vertices[spoil][5] = np.nan if spoil == "x" else len(city.design.surfaces)
    with pytest.raises(TileError, match="out of bounds"):
        unpack_tile(pack_tile(tile), KEYS[1], city.design.surfaces)


def test_no_count_in_the_header_causes_another_error(city, packed):
    plain, refused = zlib.decompress(packed[4:]), 0
    for place in range(24, 144, 8):
        for count in (-1, 0, 1, 2**62):
            data = plain[:place] + count.to_bytes(8, "little", signed=True) + plain[place + 8 :]
            refused += 1
            with contextlib.suppress(TileError):
                unpack_tile(b"EVTL" + zlib.compress(data, 0), KEYS[1], city.design.surfaces)
                refused -= 1
    assert refused > 50


@pytest.mark.parametrize("seed", ["7", "-7", "", "~", "..", "a/b?c#%41 é🌆", "x" * 200], ids=ascii)
def test_any_seed_has_one_path_of_plain_letters(seed):
    path = (address := TilePath(seed, KEYS[3], "glb")).path(EDITION)
    assert (path.count("/"), path.isascii(), set(path) & set("%?# ")) == (7, True, set())
    assert TilePath.of(path, EDITION) == address


@pytest.mark.parametrize(
    ("end", "status"),
    [
        *((f"7/{tile}.tile", 400) for tile in ("4/0/0", "-1/0/0", f"0/{10**17}/0")),
        *((f"7/{tile}.tile", 404) for tile in ("0/00/0", "0/-0/0", "0/1.5/0", f"0/0/{10**30}")),
        *((f"{seed}/0/0/0.tile", 400) for seed in ("~41", "~FF", "..", "x" * 201)),
        ("7/0/0/0.obj", 404),
        ("../../../etc/passwd", 404),
    ],
    ids=lambda value: str(value)[:30],
)
def test_an_absurd_path_is_refused(end, status):
    with pytest.raises(TilePathError) as refusal:
        TilePath.of(f"{folder_of(EDITION)}/{end}", EDITION)
    assert refusal.value.status == status
