"""Which keys a player would hold to follow a route by road."""

import cmath

import numpy as np

from engine.navigation.geometry import ahead_of

_STEP_M, _LANE_M = 1.0, 1.5


class Chauffeur:
    def __init__(self, points_cm, top_m_s=16.0):
        points = np.array(points_cm) / 100
        along_m = np.append(0, np.abs(np.diff(points)).cumsum())
        line = np.interp(np.arange(0, along_m[-1], _STEP_M), along_m, points)
        ways = np.gradient(line)
        self.line, self.ways = line - 1j * _LANE_M * ways / np.abs(ways), ways
        self.index, self.top_m_s = 0, top_m_s

    @property
    def is_there(self):
        return self.index >= len(self.line) - 6

    def keys(self, at_m, heading_deg, speed_m_s):
        self.index += int(np.abs(self.line[self.index : self.index + 60] - at_m).argmin())
        aim = self.line[min(self.index + int(4 + 0.55 * abs(speed_m_s)), len(self.line) - 1)]
        left = cmath.phase((aim - at_m) / ahead_of(heading_deg))
        coming = self.ways[self.index : self.index + int(10 + 1.5 * abs(speed_m_s))]
        bend = np.abs(np.angle(coming / coming[0])).max() + abs(left)
        wanted_m_s = np.interp(bend, (0.15, 1.1), (self.top_m_s, 5.0))
        pedal = {"w"} if speed_m_s < wanted_m_s else {"s"} if speed_m_s > wanted_m_s + 2 else set()
        return pedal | ({"a"} if left > 0.05 else {"d"} if left < -0.05 else set())
