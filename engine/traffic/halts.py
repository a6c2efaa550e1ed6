"""A passer-by who stops for the player, and then goes on behind the timetable. No peer is told."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from engine.core.plane import CM_PER_M, clamp
from engine.traffic.flow import Flow, Rows
from engine.traffic.movers import Activity

_CHANGE_S = 0.6


class Cue(NamedTuple):
    at_s: float  # by the world's clock
    facing: complex
    talking: float = 0.0
    pointing: float = 0.0  # ahead


@dataclass(frozen=True)
class Halt:
    flow: Flow
    person: Rows  # one row of that flow
    cues: tuple[Cue, ...]  # the first is when they stop
    delay_s: float = 0.0  # from an earlier halt
    go_s: float = math.inf

    @classmethod
    def of(cls, flow: Flow, person: Rows, stop_s: float, delay_s: float = 0.0) -> Self:
        person = flow.moved(person, stop_s - delay_s)
        return cls(flow, person, (Cue(stop_s, complex(person["ahead"][0])),), delay_s)

    @property
    def key(self) -> int:
        return int(self.person["key"][0])

    @property
    def at_cm(self) -> complex:
        return self.flow.origin + complex(self.person["at"][0]) * CM_PER_M

    def cued(self, cue: Cue) -> Self:
        """Add a cue in place of any later ones."""
        first, *others = self.cues
        kept = [one for one in others if one.at_s < cue.at_s]
        return replace(self, cues=(first, *kept, cue._replace(at_s=max(cue.at_s, first.at_s))))

    def ended(self, clock_s: float) -> Self:
        halt = self.cued(self.cues[0]._replace(at_s=clock_s))
        return replace(halt, go_s=halt.cues[-1].at_s + _CHANGE_S)

    def delay_at(self, clock_s: float) -> float:
        return self.delay_s + max(min(clock_s, self.go_s) - self.cues[0].at_s, 0.0)

    def is_out(self, clock_s: float) -> bool:
        """Say whether they are still out of doors."""
        own_s = clock_s - self.delay_at(clock_s)
        at = complex(self.flow.moved(self.person, own_s)["at"][0])
        return self.key in self.flow.movers(own_s, at, 0.0, 2.0)["key"]

    def row_at(self, clock_s: float, origin: complex) -> tuple[Rows, float]:
        """Return their row, in metres from `origin`, and how far they are pointing."""
        row = self.flow.moved(self.person, clock_s - self.delay_at(clock_s))
        row["at"] += (self.flow.origin - origin) / CM_PER_M
        if not self.cues[0].at_s <= clock_s < self.go_s:
            return row, 0.0
        pose = self._pose_at(clock_s)
        row["speed_m_s"] = 0.0
        if row["activity"][0] == Activity.SITTING:
            return row, 0.0
        row["ahead"], row["activity"], row["settled"] = pose.facing, Activity.TALKING, pose.talking
        return row, pose.pointing

    def _pose_at(self, clock_s: float) -> Cue:
        pose, *cues = self.cues
        for cue in cues:
            share = clamp((clock_s - cue.at_s) / _CHANGE_S, 0.0, 1.0)
            facing = pose.facing * (cue.facing / pose.facing) ** share
            talking, pointing = np.add(pose[2:], np.subtract(cue[2:], pose[2:]) * share)
            pose = Cue(clock_s, facing, talking, pointing)
        return pose
