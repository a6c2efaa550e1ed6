"""A pack's traffic, as kernels read it."""

from engine.core.hashing import chance
from engine.core.jit import helper
from engine.core.structs import Array, Struct, array
from engine.traffic.design import Service, Traffic
from engine.traffic.movers import PERIOD_S
from engine.traffic.pacing import TOP_SPEED
from engine.traffic.period import STEP_S
from engine.world.rules import MAX_DISTRICTS

MAX_VEHICLES = 32
STATION_M = 1.125  # so that speeds go up by 1.5 m/s, and at 2 m/s²
PARKED = len(Service)
_MEAN_M_S = 6.0  # with its waits


class Model(Struct):
    shares: Array[float] = array(PARKED + 1)  # by service
    length_m: float
    width_m: float
    top_speed: int


class Fleet(Struct):
    count: int
    models: Array[Model] = array(MAX_VEHICLES)
    side: float  # 1 to keep right, -1 to keep left
    parked: float
    main_quota: float  # trips a period, each way
    quotas: Array[float] = array(MAX_DISTRICTS)
    people_per_m: Array[float] = array(MAX_DISTRICTS)


def fleet_of(traffic: Traffic) -> Fleet:
    fleet = Fleet.new(count=len(traffic.vehicles), parked=traffic.parked)
    fleet.side = -1.0 if traffic.keeps_left else 1.0
    for number, kind in enumerate(traffic.vehicles):
        model = fleet.models[number]
        model.shares[kind.service], model.shares[PARKED] = kind.share, kind.parked_share
        model.length_m, model.width_m = kind.length_m, kind.width_m
        model.top_speed = max(1, min(round(kind.top_m_s * STEP_S / STATION_M), TOP_SPEED))
    private = (one for one in traffic.vehicles if one.service == Service.PRIVATE and one.share)
    metres = min(max((one.top_m_s for one in private), default=0.0), _MEAN_M_S) * PERIOD_S
    fleet.main_quota = traffic.main_cars * metres / 1000
    fleet.quotas[: len(traffic.cars)] = [cars * metres / 1000 for cars in traffic.cars]
    fleet.people_per_m[: len(traffic.people)] = [people / 1000 for people in traffic.people]
    return fleet


@helper
def pick_model(fleet: Fleet, service: int, key: int) -> int:
    """Return -1 if the service has none."""
    picked, total = -1, 0.0
    for number in range(fleet.count):
        share = fleet.models[number].shares[service]
        total += share
        picked = number if share > 0.0 and chance(key, number) * total <= share else picked
    return picked
