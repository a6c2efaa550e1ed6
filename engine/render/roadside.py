"""Signals and bus stops in the scene. They are placed once, and their shader reads the clock."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from panda3d.core import NodePath, PTA_LVecBase4f

from engine.core.plane import CM_PER_M
from engine.core.shapes import Floats
from engine.render.instances import NUMBERS, Instances
from engine.render.shader_programs import load_shader
from engine.sim.position import Position
from engine.streaming.occlusion import Horizon
from engine.traffic.design import Traffic
from engine.traffic.flow import Flow
from engine.traffic.movers import AMBER_S, PERIOD_S
from engine.traffic.pieces import mirrored
from engine.traffic.roadside import MAST_M, SHELTER_M, TALLEST_M, pole, shelter, walkers_pole
from engine.world.terrain import KERB_HEIGHT_M

# The first three are poles, by their kerbs. The last two stand for them where nothing arrives.
_ARRIVING, _WITH_MAST, _LEAVING, _SHELTER, _NEAR_WALK, _FAR_WALK = _KINDS = range(6)
_PAST_CROSSING_M, _FROM_KERB_M = 1.85, 0.45
_WIDE_M = 4.5  # a street whose half is this wide has a head over the road too


def _rows(at: NDArray[Any], height_m: Floats, ahead: NDArray[Any]) -> Floats:
    rows = np.zeros((len(at), NUMBERS))
    rows[:, :4] = np.column_stack([at.real, at.imag, height_m, np.angle(ahead)])
    return rows


class Roadside:
    def __init__(
        self, parent: NodePath, traffic: Traffic, fine_m: float, reach_m: float, *, shadows: bool
    ) -> None:
        self._side = -1.0 if traffic.keeps_left else 1.0
        levels = []
        for kind in _KINDS:
            for is_fine in (True, False):
                if kind == _SHELTER:
                    one = shelter(traffic.sign_colour, is_fine=is_fine)
                elif kind in (_NEAR_WALK, _FAR_WALK):
                    one = walkers_pole(is_fine=is_fine)
                else:
                    one = pole(has_mast=kind == _WITH_MAST, is_fine=is_fine)
                is_mirrored = traffic.keeps_left != (kind in (_LEAVING, _FAR_WALK))
                levels.append(mirrored(one) if is_mirrored else one)
        self.instances = Instances(parent, fine_m, shadows=shadows)
        solids = dict(enumerate(one.solid.mesh(moves=True) for one in levels))
        shader = load_shader("roadside", shadows=shadows, merged=shadows)
        self.instances.add(solids, shader, is_merged=shadows)
        glass = {2 * _SHELTER: levels[2 * _SHELTER].clear.mesh(moves=True)}
        self.instances.add(glass, load_shader("roadside"), is_clear=True)
        timing = PTA_LVecBase4f.empty_array(1)
        timing[0] = (PERIOD_S, AMBER_S, reach_m, 0)
        self.instances.root.set_shader_input("timing", timing)
        self._shown: tuple[Flow, complex] | None = None

    def set(self, signals: NDArray[Any], stops: NDArray[Any], shift: complex) -> None:
        """`shift` makes the positions of the `Signal`s and `Stop`s relative to the eye's cell."""
        outwards, half_m = signals["outwards"], signals["half_width_m"]
        phases = [signals[name] for name in ("green_from_s", "green_s", "walk_from_s", "walk_s")]
        rows = []
        for side in (self._side, -self._side):
            at = (
                signals["at"]
                + shift
                + outwards * (_PAST_CROSSING_M + 1j * side * (half_m + _FROM_KERB_M))
            )
            rows.append(_rows(at, signals["height_m"] + KERB_HEIGHT_M, outwards))
            rows[-1][:, 4:8] = np.column_stack(phases)
        rows.append(_rows(stops["at"] + shift, stops["height_m"] + KERB_HEIGHT_M, stops["facing"]))
        arriving = np.where(half_m < _WIDE_M, _ARRIVING, _WITH_MAST)
        near = np.where(signals["is_exit"], _NEAR_WALK, arriving)
        far = np.where(signals["is_exit"], _FAR_WALK, _LEAVING)
        kinds = np.concatenate([near, far, np.full(len(stops), _SHELTER)])
        numbers = np.concatenate(rows)
        halves_m = np.array([0.6, MAST_M + 0.6, 0.6, SHELTER_M + 0.3, 0.6, 0.6])[kinds, None] * (
            1,
            1,
            0,
        )
        feet = numbers[:, :3]
        self.instances.set(numbers, kinds, feet - halves_m, feet + halves_m + (0, 0, TALLEST_M))

    def show(self, flow: Flow, horizon: Horizon, eye: Position) -> None:
        if self._shown != (flow, eye.cell):
            self._shown = flow, eye.cell
            self.set(flow.signals, flow.stops, (flow.origin - eye.cell) / CM_PER_M)
        self.instances.show(horizon, eye.offset)
