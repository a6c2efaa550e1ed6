"""Traffic brakes for players. Each vehicle has a clock of its own, which slows and then catches up.

So it never leaves its path, and is back in the timetable once its delay is made up.
"""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.core.structs import table
from engine.sim.boxes import Box
from engine.sim.position import Position
from engine.traffic.design import Traffic
from engine.traffic.flow import Flow
from engine.traffic.movers import PERSON, Activity, Mover

Rows = NDArray[Any]  # of `Mover`

_NEAR_M, _FORGET_M = 70.0, 150.0
_THINK_EVERY_S = 0.1
_AHEAD_S = np.arange(19) * 0.15
_BRAKING_M_S2, _CLEARANCE_M = 4.5, 0.8
_HURRYING, _SKIPPING = 1.3, 8.0  # a late vehicle's clock, as it drives and as it would have waited
_PULLING_AWAY_PER_S, _SLOWING_PER_S = 0.35, 2.5
_SAME_WAY = 0.3
_LONGEST_STEP_S = 0.25


class GivingWay:
    def __init__(self, traffic: Traffic) -> None:
        self.delays_s: dict[int, float] = {}
        self.rows: Rows = table(Mover.rows(0))  # the vehicles near, where they are drawn
        self._sizes = np.array([complex(one.length_m, one.width_m) / 2 for one in traffic.vehicles])
        self._rates: dict[int, float] = {}  # of the clocks that are not the world's
        self._wanted: dict[int, float] = {}
        self._flow: Flow | None = None
        self._clock_s, self._unthought_s = 0.0, _THINK_EVERY_S

    def rest(self) -> None:
        """Call this in place of `advance` while no player is in the street."""
        self.delays_s, self._rates, self._wanted, self._flow = {}, {}, {}, None
        self.rows = self.rows[:0]

    def advance(
        self,
        flow: Flow,
        clock_s: float,
        near: Position,
        players: Sequence[Box],
        hidden: Collection[int] = (),
    ) -> None:
        elapsed_s, self._clock_s = max(clock_s - self._clock_s, 0.0), clock_s
        for key in self.delays_s if elapsed_s > _LONGEST_STEP_S else ():
            self.delays_s[key] += elapsed_s - _LONGEST_STEP_S  # or a stall would let it jump ahead
        elapsed_s = min(elapsed_s, _LONGEST_STEP_S)
        self._run_clocks(elapsed_s)
        self._unthought_s += elapsed_s
        is_due = self._unthought_s >= _THINK_EVERY_S - 1e-3 or flow is not self._flow
        if is_due:
            self._gather(flow, near.metres_from(flow.origin), hidden)
        if not len(self.rows):
            return
        keys = self.rows["key"].tolist()
        clocks_s = clock_s - np.array([self.delays_s.get(key, 0.0) for key in keys])
        self.rows = flow.moved(self.rows, clocks_s)
        if is_due:
            self._wanted = self._think(flow, clocks_s, players)
        if self._rates:
            self.rows["speed_m_s"] *= [min(self._rates.get(key, 1.0), _HURRYING) for key in keys]
            self.rows["is_braking"] |= [self._is_braking(key) for key in keys]

    def _is_braking(self, key: int) -> bool:
        return key in self._rates and self._wanted.get(key, 1.0) <= min(self._rates[key], 0.99)

    def _run_clocks(self, elapsed_s: float) -> None:
        for key, wanted in self._wanted.items():
            rate = self._rates.get(key, 1.0)
            slowest = min(rate, _HURRYING) - _SLOWING_PER_S * elapsed_s if wanted else 0.0
            rate = min(max(wanted, slowest), rate + _PULLING_AWAY_PER_S * elapsed_s)
            ticking = wanted if wanted == _SKIPPING else rate
            delay_s = self.delays_s.get(key, 0.0) + (1.0 - ticking) * elapsed_s
            if delay_s > 0.0:
                self.delays_s[key], self._rates[key] = delay_s, min(rate, _HURRYING)
            else:
                self._forget(key)

    def _forget(self, key: int) -> None:
        self.delays_s.pop(key, None)
        self._rates.pop(key, None)

    def _gather(self, flow: Flow, at: complex, hidden: Collection[int]) -> None:
        """The timetable may have taken a late vehicle far off, so its row is kept."""
        rows = flow.movers(self._clock_s, at, _NEAR_M, 0.0)
        late = [rows[:0]]
        if flow is self._flow:
            late.append(self.rows[np.isin(self.rows["key"], list(self.delays_s))])
        else:  # a row is good only in the flow that it came from
            for key, delay_s in self.delays_s.items():
                then = flow.movers(self._clock_s - delay_s, at, _FORGET_M, 0.0)
                late.append(then[then["key"] == key])
        kept = np.concatenate(late, dtype=rows.dtype)
        kept = kept[np.abs(kept["at"] - at) < _FORGET_M]
        for key in self.delays_s.keys() - set(kept["key"].tolist()):
            self._forget(key)
        is_new = (rows["kind"] != PERSON) & ~np.isin(rows["key"], [*self.delays_s, *hidden])
        self.rows = np.concatenate([rows[is_new], kept], dtype=rows.dtype)
        self._flow, self._unthought_s, self._wanted = flow, 0.0, {}

    def _think(self, flow: Flow, clocks_s: Rows, players: Sequence[Box]) -> dict[int, float]:
        """Return how fast each clock should run, for those that are late or must become so."""
        is_out = self.rows["activity"] != Activity.PARKED
        rows, count = self.rows[is_out], len(_AHEAD_S)
        if not (len(rows) and (players or self.delays_s)):
            return {}
        keys = rows["key"].tolist()
        times_s = (clocks_s[is_out][:, None] + _AHEAD_S).ravel()
        paths = flow.moved(np.repeat(rows, count), times_s).reshape(-1, count)
        is_late = np.array([key in self.delays_s for key in keys])
        rates = [min(self._rates.get(key, 1.0), _HURRYING) for key in keys]
        sizes, ahead = self._sizes[rows["kind"]], rows["ahead"]
        # Vehicles heed only those that go their way, or two at a junction would wait for ever.
        heeds = (is_late[:, None] | is_late) & ((ahead[:, None] * ahead.conj()).real > _SAME_WAY)
        heeds &= ((rows["at"] - rows["at"][:, None]) * (ahead[:, None] + ahead).conj()).real > 0.0
        blocks = np.column_stack([rows["at"], ahead, sizes, ahead * rows["speed_m_s"] * rates])
        is_heeded = heeds.any(axis=0)
        own = [
            (at, box.ahead, complex(box.length_m, box.width_m) / 2, box.velocity)
            for box in players
            for at in [box.position.metres_from(flow.origin)]
        ]
        blocks = np.concatenate([blocks[is_heeded], np.array(own, complex).reshape(-1, 4)])
        heeds = np.column_stack([heeds[:, is_heeded], np.ones((len(rows), len(own)), bool)])
        allowed_m_s = _allowed_m_s(paths, sizes, blocks, heeds)
        gone_m = np.abs(paths["at"][:, [1, -1]] - paths["at"][:, :1])
        usual_m_s = np.maximum(gone_m[:, 0] / _AHEAD_S[1], 0.1)
        wanted = np.minimum(allowed_m_s / usual_m_s, np.where(is_late, _HURRYING, 1.0))
        is_waiting = (gone_m[:, 1] < 0.01) & (rows["activity"] != Activity.AT_STOP)
        wanted[is_late & is_waiting] = _SKIPPING
        return {keys[k]: float(wanted[k]) for k in (is_late | (wanted < 1.0)).nonzero()[0].tolist()}


def _allowed_m_s(paths: Rows, sizes: Rows, blocks: Rows, heeds: Rows) -> Rows:
    """Return the speed from which each can stop short of the first thing that its nose will meet.

    Each row of `blocks` is a place, a direction, half a size and a velocity.
    """
    at, ahead, halves, velocity = blocks.T
    noses = paths["at"] + paths["ahead"] * (sizes.real[:, None] + _CLEARANCE_M)
    gone_m = np.abs(paths["at"] - paths["at"][:, :1])
    local, room_m = (noses[:, :, None] - at) * ahead.conj(), sizes.imag[:, None, None]
    meets = (np.abs(local.real) < halves.real + room_m) & (
        np.abs(local.imag) < halves.imag + room_m
    )
    meets &= heeds[:, None, :] & (gone_m > 0.02)[:, :, None]
    gaps_m = np.take_along_axis(gone_m, np.maximum(meets.argmax(axis=1) - 1, 0), axis=1)
    leaving_m_s = np.maximum((velocity * paths["ahead"][:, :1].conj()).real, 0.0)
    speeds_m_s = np.sqrt(leaving_m_s**2 * 0.8 + 2 * _BRAKING_M_S2 * gaps_m)
    return np.asarray(np.where(meets.any(axis=1), speeds_m_s, np.inf).min(axis=1, initial=np.inf))
