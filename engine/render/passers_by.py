"""People in the scene. They are placed a few times a second, and glide in between."""

from collections.abc import Sequence

import numpy as np
from panda3d.core import NodePath, PTA_LVecBase4f

from engine.body.walk_cycle import WALK
from engine.body.wardrobe import Garment
from engine.core.plane import CM_PER_M
from engine.render.instances import NUMBERS, Instances, Placed
from engine.render.shader_programs import load_shader
from engine.sim.position import Position
from engine.streaming.occlusion import Horizon
from engine.traffic.flow import Flow, Rows
from engine.traffic.halts import Halt
from engine.traffic.people import Dresser, stances, strides_gone

_BELOW_M = np.array([-1.2, -1.2, 0.0])  # with room to step aside
_ABOVE_M = np.array([1.2, 1.2, 2.0])
_MOST_STRIDES = 1.0  # in one glide
_SOFTWARE_SHARE = 0.5  # of the distance within which people are fine: their vertices are costly


class PassersBy:
    def __init__(
        self,
        root: NodePath,
        garments: Sequence[Garment],
        fine_m: float,
        reach_m: float,
        *,
        shadows: bool,
    ) -> None:
        self.shy_of: Position | None = None  # the player's eyes, if the camera is elsewhere
        self.halts: tuple[Halt, ...] = ()
        # Those who were last placed, at the start of that glide.
        self.latest: tuple[Flow, Rows] | None = None
        self._dresser, self._reach_m = Dresser(garments), reach_m
        self.instances = Instances(
            root, fine_m * (1 if shadows else _SOFTWARE_SHARE), shadows=shadows
        )
        shapes = dict(enumerate(one for kind in self._dresser.shapes for one in kind))
        shader = load_shader("passer_by", shadows=shadows, merged=shadows)
        self.instances.add(shapes, shader, is_merged=shadows)
        walk = PTA_LVecBase4f.empty_array(len(WALK.terms))
        for index, term in enumerate(WALK.terms.tolist()):
            walk[index] = tuple(term)
        self._crowd = PTA_LVecBase4f.empty_array(2)
        self.instances.root.set_shader_inputs(walk=walk, crowd=self._crowd)

    def place(
        self, flow: Flow, ends: Sequence[Rows], times_s: Sequence[float], cell: complex
    ) -> Placed:
        """Work out a glide between the same people at two times. Any thread may call this."""
        pointing = np.zeros((2, len(ends[0])))
        if halts := self.halts:
            is_free = ~np.isin(ends[0]["key"], [one.key for one in halts])
            ends, pointing = [one.compress(is_free) for one in ends], pointing[:, is_free]
        for halt in (one for one in halts if one.is_out(times_s[0])):
            own, points = zip(*(halt.row_at(one, flow.origin) for one in times_s), strict=True)
            ends = [np.append(*pair) for pair in zip(ends, own, strict=True)]
            pointing = np.column_stack([pointing, points])
        self.latest, rows = (flow, ends[0]), np.empty((len(ends[0]), NUMBERS))
        for end, people in enumerate(ends):
            at = people["at"] + (flow.origin - cell) / CM_PER_M
            columns = at.real, at.imag, people["height_m"], np.angle(people["ahead"])
            rows[:, 4 * end : 4 * end + 4] = np.column_stack(columns)
            rows[:, 14 + end] = stances(people, pointing[end])
        kinds, rows[:, 8:12] = self._dresser.dress(ends[0]["looks"])
        before, after = map(strides_gone, ends)
        rows[:, 12], rows[:, 13] = before % 1.0, np.clip(after - before, 0.0, _MOST_STRIDES)
        places = rows[:, :3], rows[:, 4:7]
        return Placed(rows, kinds, np.minimum(*places) + _BELOW_M, np.maximum(*places) + _ABOVE_M)

    def show(self, share: float, horizon: Horizon, eye: Position) -> None:
        """`share` is how much of the glide has gone."""
        player = self.shy_of or eye
        at = player.metres_from(eye.cell)
        self._crowd[0] = (share, self._reach_m, 0.0, 0.0)
        self._crowd[1] = (at.real, at.imag, player.height_m, 0.0)
        self.instances.show(horizon, eye.offset)
