"""A digest of a sample of a city: two machines that agree on it generate the same one."""

import hashlib
import json
from typing import Any
from weakref import WeakKeyDictionary

from engine.city import City
from engine.plan import plan_of

_RADIUS_CM = 10_000
_OPTIONAL = ("lakes", "landmarks")
_known: WeakKeyDictionary[City, bytes] = WeakKeyDictionary()  # a start asks twice


def probe_of(city: City) -> bytes:
    """Of the plan and not the meshes, so that a release may draw the same city better."""
    if city not in _known:
        _known[city] = _digest(city)
    return _known[city]


def _digest(city: City) -> bytes:
    plan: dict[str, Any] = dict(plan_of(city, 0j, _RADIUS_CM))
    # What a city does not have is left out, so that worlds of packs without it keep their probes.
    for street in plan["streets"]:
        if not street["is_canal"]:
            del street["is_canal"]
    kept = {key: value for key, value in plan.items() if value or key not in _OPTIONAL}
    return hashlib.sha256(json.dumps(kept).encode()).digest()
