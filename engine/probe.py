"""A digest of a sample of a city: two machines that agree on it generate the same one."""

import hashlib
import json

from engine.city import City
from engine.plan import plan_of

_RADIUS_CM = 10_000


def probe_of(city: City) -> bytes:
    """Of the plan and not the meshes, so that a release may draw the same city better."""
    return hashlib.sha256(json.dumps(plan_of(city, 0j, _RADIUS_CM)).encode()).digest()
