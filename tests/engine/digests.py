"""Digests of a city. Run as a program, it prints them, so that other settings can be compared."""

import hashlib
import json
import sys

from content.design import load_design
from engine.city import City
from engine.meshing.tiles import TileKey
from engine.plan import plan_of

FAR_OUT_CM = 10**14 - 10**14 * 1j  # 10^9 km east and south
PLACES_CM = (0j, -310_000 - 170_000j, FAR_OUT_CM)
KEYS = [
    TileKey.at(level, place + step * 20_000)
    for place in PLACES_CM
    for level in range(3)
    for step in range(2)
]


def plan_digest(plan):
    return hashlib.sha256(json.dumps(plan, sort_keys=True).encode()).hexdigest()[:16]


def first_release_digest(*plans):
    """Digest what plans have held since the first release, which had no places."""
    kept = [{key: one for key, one in plan.items() if key != "places"} for plan in plans]
    return plan_digest(kept if plans[1:] else kept[0])


def mesh_digest(tile):
    digest = hashlib.sha256(tile.buildings.tobytes())
    for part in tile.mesh:
        digest.update(part.vertices.tobytes() + part.indices.tobytes())
    return digest.hexdigest()[:16]


def wide_digests(city):
    plans = [plan_digest(plan_of(city, place, 40_000)) for place in PLACES_CM]
    return plans + [mesh_digest(city.mesher.tile(key)) for key in KEYS]


def narrow_digests(city):
    """Little enough for plain Python."""
    place = 1600 + 1600j
    meshes = [mesh_digest(city.mesher.tile(TileKey.at(level, place))) for level in (0, 1)]
    return [plan_digest(plan_of(city, place, 1000)), *meshes]


if __name__ == "__main__":
    digests = {"wide": wide_digests, "narrow": narrow_digests}[sys.argv[1]]
    print(json.dumps(digests(City(7, load_design(sys.argv[2:])))))
