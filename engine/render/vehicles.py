"""Vehicles in the scene: the timetable's, which glide between placings, and driven ones."""

from collections.abc import Sequence

import numpy as np
from panda3d.core import NodePath, PTA_LVecBase4f

from engine.core.materials import Colour
from engine.core.shapes import Floats
from engine.core.space import Vec
from engine.core.structs import Array, table
from engine.render.batches import Batch
from engine.render.instances import NUMBERS, Instances, Placed
from engine.render.shader_programs import load_shader
from engine.render.shadows import SHADOW_CAMERA
from engine.streaming.occlusion import Horizon
from engine.traffic.design import Traffic
from engine.traffic.flow import Rows
from engine.traffic.movers import Activity, Mover
from engine.traffic.vehicles.catalogue import model_of, seats_of

# A fine vehicle has many triangles, so it gives way sooner than a tree does.
_FINE_SHARE, _MIDDLING_SHARE = 0.8, 2.2
_SOFTWARE_FINE_SHARE = 0.5  # as for people: there, each vertex of a moving shape is costly
_BRAKES, _TURNS_LEFT, _TURNS_RIGHT, _RUNS, _HAS_DRIVER, _WAS_OPEN, _IS_OPEN = (
    1 << k for k in range(7)
)
_COUNTED_M = 4096.0  # a float in the shader keeps millimetres up to here
_RIDER_M = 0.8  # above a bicycle
_DRIVEN_REACH_M = 1e5


def colours_of(traffic: Traffic, rows: Rows) -> Floats:
    colours = np.zeros((len(rows), 3))
    for number, kind in enumerate(traffic.vehicles):
        is_own, palette = rows["kind"] == number, np.array(kind.colours)
        colours[is_own] = palette[(rows["looks"][is_own] * len(palette)).astype(int) % len(palette)]
    return colours


def _numbers(now: Rows, then: Rows, shift: complex, colours: Floats, driver: int) -> Floats:
    numbers = np.empty((len(now), NUMBERS))
    heading = np.angle(now["ahead"])
    turn = np.angle(then["ahead"] * now["ahead"].conj())
    for first, rows, angle in ((0, now, heading), (4, then, heading + turn)):
        at = rows["at"] + shift
        numbers[:, first : first + 4] = np.column_stack([at.real, at.imag, rows["height_m"], angle])
    runs = now["activity"] != Activity.PARKED
    flags = _RUNS + driver + _BRAKES * now["is_braking"]
    flags += _TURNS_LEFT * (now["indicator"] > 0) + _TURNS_RIGHT * (now["indicator"] < 0)
    flags += _WAS_OPEN * (now["activity"] == Activity.AT_STOP)
    flags += _IS_OPEN * (then["activity"] == Activity.AT_STOP)
    # The fraction keeps indicators from blinking in step.
    numbers[:, 8:11], numbers[:, 11] = colours, flags * runs + 0.9 * (37 * now["looks"] % 1.0)
    numbers[:, 12], numbers[:, 13] = (now["slope"] + then["slope"]) / 2, now["gone_m"] % _COUNTED_M
    numbers[:, 14], numbers[:, 15] = (
        then["gone_m"] - now["gone_m"],
        (now["bend"] + then["bend"]) / 2,
    )
    return numbers


class TimetabledVehicles:
    def __init__(
        self, parent: NodePath, traffic: Traffic, fine_m: float, reach_m: float, *, shadows: bool
    ) -> None:
        models = [model_of(kind, keeps_left=traffic.keeps_left) for kind in traffic.vehicles]
        levels = [level for one in models for level in (one.fine, one.middling, one.coarse)]
        fine_share = _FINE_SHARE if shadows else _SOFTWARE_FINE_SHARE
        limits_m = fine_share * fine_m, _MIDDLING_SHARE * fine_m
        self.instances = Instances(parent, *limits_m, shadows=shadows)
        # In software a shape with no moving parts is worth a shader of its own.
        moving = [shadows or not level.is_still for level in levels]
        for moves in set(moving):
            own = {
                k: one.solid.mesh(moves=moves) for k, one in enumerate(levels) if moving[k] == moves
            }
            shader = load_shader("vehicle", shadows=shadows, merged=shadows, moving=moves)
            self.instances.add(own, shader, is_merged=shadows)
        glass = dict(enumerate(level.clear.mesh(moves=True) for level in levels))
        shader = load_shader("vehicle", merged=shadows, moving=True)
        self.instances.add(glass, shader, is_merged=shadows, is_clear=True)
        self._glide = PTA_LVecBase4f.empty_array(1)
        self.instances.root.set_shader_input("glide", self._glide)
        self._traffic, self._reach_m = traffic, reach_m
        self._sizes_m = np.array([one.size_m for one in models]).reshape(-1, 3)

    def place(self, now: Rows, then: Rows, shift: complex) -> Placed:
        """Work out one glide, on any thread. `shift` makes positions relative to the eye's cell."""
        numbers = _numbers(now, then, shift, colours_of(self._traffic, now), _HAS_DRIVER)
        length_m, width_m, height_m = self._sizes_m[now["kind"]].T
        east, north = np.abs(now["ahead"].real), np.abs(now["ahead"].imag)
        spans = east * length_m + north * width_m, north * length_m + east * width_m
        halves_m = np.column_stack([*spans, np.abs(now["slope"]) * length_m]) / 2 + (0.3, 0.3, 0)
        lows = np.minimum(numbers[:, :3], numbers[:, 4:7]) - halves_m
        highs = np.maximum(numbers[:, :3], numbers[:, 4:7]) + halves_m
        highs[:, 2] += np.maximum(height_m, np.minimum(height_m + _RIDER_M, 2.0))
        return Placed(numbers, now["kind"].astype(np.int64), lows, highs)

    def show(self, share: float, horizon: Horizon, eye: complex) -> None:
        self._glide[0] = (share, self._reach_m, 0, 0)
        self.instances.show(horizon, eye)


class DrivenVehicles:
    """A few vehicles that are placed anew each frame. A player's has no driver of its own."""

    def __init__(
        self, parent: NodePath, traffic: Traffic, *, shadows: bool, has_drivers: bool = False
    ) -> None:
        self._driver = _HAS_DRIVER * has_drivers
        self.root = parent.attach_new_node("driven vehicles")
        self.root.show_through(SHADOW_CAMERA)
        glide = PTA_LVecBase4f.empty_array(1)
        glide[0] = (0, _DRIVEN_REACH_M, 0, 0)
        self.root.set_shader_input("glide", glide)
        self._traffic, self._batches, self._is_empty = traffic, list[tuple[int, Batch]](), True
        for number, kind in enumerate(traffic.vehicles):
            fine = model_of(kind, keeps_left=traffic.keeps_left).fine
            for part, is_clear in (fine.solid, False), (fine.clear, True):
                if len(part.triangles):
                    batch = Batch(self.root, part.mesh(moves=True), is_clear=is_clear)
                    shader = load_shader("vehicle", shadows=shadows and not is_clear, moving=True)
                    batch.path.set_shader(shader)
                    self._batches.append((number, batch))

    def seats(self, kind: int) -> tuple[Vec, ...]:
        """Return where hips rest, the driver's first: right of the middle, ahead of it, and up."""
        return seats_of(self._traffic.vehicles[kind], keeps_left=self._traffic.keeps_left)

    def show(self, rows: Array[Mover] | Rows, colours: Sequence[Colour] | None = None) -> None:
        """Positions are in metres from the eye's cell. Without `colours`, `looks` picks them."""
        if self._is_empty and not len(rows):
            return
        own, self._is_empty = table(rows), not len(rows)
        paints = colours_of(self._traffic, own) if colours is None else np.reshape(colours, (-1, 3))
        numbers = _numbers(own, own, 0j, paints, self._driver).astype(np.float32)
        numbers[:, 14] = own["speed_m_s"] / 4  # it only tells legs whether to stride
        for number, batch in self._batches:
            batch.set(numbers[own["kind"] == number])

    def close(self) -> None:
        self.root.detach_node()
