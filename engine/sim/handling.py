"""How a vehicle gains and loses speed. It needs no Numba, so a server checks drivers with it."""

from typing import NamedTuple

SLOWEST_TOP_M_S, FASTEST_TOP_M_S = 10.0, 32.0
_OVER_TRAFFIC = 2.2  # a player may go this much faster than the same kind does in traffic
_DOWNHILL_GAIN = 1.15
_GRAVITY_M_S2 = 9.8
_BRAKE_M_S2, _COAST_M_S2 = 13.0, 1.1
_REVERSE_M_S, _REVERSE_PULL = 7.0, 0.7
_STEEPEST = 0.3  # a steeper slope counts as this, so that every vehicle can climb every street
_HOLDING_M_S = 0.6  # slower than this with no pedal down, it stops, even on a hill


class Handling(NamedTuple):
    top_m_s: float
    pull_m_s2: float
    length_m: float
    width_m: float

    @classmethod
    def of(cls, traffic_m_s: float, length_m: float, width_m: float) -> "Handling":
        top_m_s = min(max(_OVER_TRAFFIC * traffic_m_s, SLOWEST_TOP_M_S), FASTEST_TOP_M_S)
        return cls(top_m_s, 3.8 + 0.1 * top_m_s, length_m, width_m)


FASTEST = Handling.of(FASTEST_TOP_M_S, 4.0, 2.0)


def slowed(speed_m_s: float, by_m_s: float) -> float:
    return max(speed_m_s - by_m_s, 0.0) if speed_m_s > 0.0 else min(speed_m_s + by_m_s, 0.0)


def speed_after(
    handling: Handling, speed_m_s: float, pedal: float, slope: float, elapsed_s: float
) -> float:
    """A pedal against the way that it is going brakes, and then drives it the other way."""
    if pedal * speed_m_s < 0.0:
        return slowed(speed_m_s, _BRAKE_M_S2 * abs(pedal) * elapsed_s)
    if not pedal and abs(speed_m_s) < _HOLDING_M_S:
        return slowed(speed_m_s, _BRAKE_M_S2 * elapsed_s)
    share = speed_m_s / (handling.top_m_s if pedal > 0.0 else _REVERSE_M_S)
    pull_m_s2 = handling.pull_m_s2 * pedal * (1.0 if pedal > 0.0 else _REVERSE_PULL)
    hill_m_s2 = _GRAVITY_M_S2 * min(max(slope, -_STEEPEST), _STEEPEST)
    speed_m_s += (pull_m_s2 * (1.0 - share * share) - hill_m_s2) * elapsed_s
    most_m_s = handling.top_m_s * _DOWNHILL_GAIN
    speed_m_s = slowed(speed_m_s, _COAST_M_S2 * (1.0 - abs(pedal)) * elapsed_s)
    return min(max(speed_m_s, -most_m_s), most_m_s)


def fastest_after(speed_m_s: float, elapsed_s: float) -> float:
    """Return the speed of the fastest vehicle, flat out down the steepest hill."""
    return speed_after(FASTEST, speed_m_s, 1.0, -_STEEPEST, min(elapsed_s, 1.0))
