"""Peers compare the versions in `BEHAVIOUR`. Here each version is tied to what the code does.

After a change to movement or traffic, raise its version and add the file that the failure names.
Movement's samples use no pack's mesh, so better looks need no new version. Traffic's are the
default city's, in which people go to the doors that its rules build.
"""

import hashlib
from types import SimpleNamespace

import numpy as np
import pytest

from engine import schedules
from engine.core.mesh import Palette, Pass, Vertex
from engine.core.structs import dtype_of
from engine.meshing.tiles import TileKey
from engine.sim import driving, handling, movement
from engine.sim.boxes import Box
from engine.sim.driving import DriverControls, Motion
from engine.sim.movement import Controls, Player
from engine.sim.position import Position
from engine.sim.surroundings import Surroundings
from engine.traffic.movers import PERSON
from engine.world.rules import WORLD_RADIUS_CM
from netcode.protocol.messages import BEHAVIOUR
from tests.support import ROOT

_SOLID, _WATER = 0, 1
# Each is a start in metres, a height over the ground, the controls, and how many ticks they last.
_RUNS = (
    (5 + 5j, 0, Controls(90, forward=1), 260),  # over a kerb and a ramp, and off its end
    (5 + 15j, 0, Controls(70, forward=1, is_running=True), 90),  # along a wall
    (5 + 25j, 0, Controls(90, forward=1, up=1), 150),  # jumping, under a ceiling
    (5 + 35j, 0, Controls(90, forward=1), 300),  # into a canal, and up its quay
    (5 + 60j, 0, Controls(80, forward=1), 120),  # against a van
    (5 + 45j, 150, Controls(10, forward=-0.5, right=1), 330),  # falling
    (5 + 55j, 2, Controls(200, 30, 1, 0.5, 0.3, is_flying=True), 60),
    (5 + 55j, 880, Controls(0, 80, 1, is_running=True, is_flying=True), 60),  # to the ceiling
    (WORLD_RADIUS_CM / 100 - 1, 0, Controls(90, forward=1), 60),  # to the world's edge
)
# Each is a start in metres, a heading, the controls, and how many ticks they last.
_DRIVES = (
    (-5 + 5j, 90, DriverControls(1), 200),  # over a kerb and a ramp, and off its end
    (-5 + 12j, 75, DriverControls(1), 170),  # into a wall
    (-5 + 35j, 90, DriverControls(0.4), 260),  # into a canal
    (-5 + 60j, 90, DriverControls(1), 200),  # into a van
    (-90 + 5j, 0, DriverControls(1, 0.6), 400),
    (-90 + 5j, 0, DriverControls(-1, -1), 120),
)


def _floor(west, east, south, west_m, east_m):
    north = south + 8
    return (
        (west, south, west_m),
        (east, south, east_m),
        (east, north, east_m),
        (west, north, west_m),
    )


def _wall(x, south, low_m, high_m):
    """It faces west."""
    return (x, south + 8, low_m), (x, south, low_m), (x, south, high_m), (x, south + 8, high_m)


def _obstacle_course(ground_m):
    solids = (
        *(_wall(7, 1, 0, 0.3), _floor(7, 9, 1, 0.3, 0.3), _floor(9, 13, 1, 0.3, 2)),
        *(_wall(8, 11, 0, 5), _floor(7, 12, 21, 2.3, 2.3)[::-1], _wall(11, 31, -3, 0)),
    )
    quads = np.array([*solids, _floor(7, 11, 31, -1.3, -1.3)])
    vertices = np.zeros(4 * len(quads), dtype_of(Vertex))
    vertices["x"], vertices["y"], vertices["z"] = (
        (quads + np.array([0, 0, ground_m])).reshape(-1, 3).T
    )
    vertices["material"][-4:] = _WATER
    indices = (4 * np.arange(len(quads))[:, None] + [0, 1, 2, 0, 2, 3]).astype(np.uint32).ravel()
    return SimpleNamespace(
        key=TileKey(0, 0, 0),
        top_m=ground_m + 5,
        gap_m=lambda _: 0.0,
        bounds=[SimpleNamespace(west=0, south=0, east=64, north=64, top=ground_m + 5)],
        mesh=[SimpleNamespace(vertices=vertices, indices=indices)],
        index_starts=[[0, len(indices)]],
    )


def obstacle_course(city):
    """Return the level of its ground, and a maker of surroundings."""
    palette = Palette.new()
    palette.materials[_SOLID].is_solid = palette.materials[_WATER].is_solid = True
    palette.materials[_WATER].draw_pass = Pass.WATER
    mesher = SimpleNamespace(layout=city.layout, dressing=SimpleNamespace(palette=palette))
    ground_m = Surroundings(mesher, None).ground_m(Position.at(0j))
    pieces = [(_obstacle_course(ground_m), 1)]
    return ground_m, lambda: Surroundings(mesher, lambda _: pieces)


def movement_samples(city):
    ground_m, new_surroundings = obstacle_course(city)
    van, car = Box(Position.at(900 + 6050j, ground_m), 1j, 5, 2, 2), handling.Handling.of(14, 4, 2)
    for start_m, heading_deg, controls, ticks in _DRIVES:
        surroundings = new_surroundings()
        motion = Motion(Position.at(100 * start_m, ground_m), heading_deg)
        for _ in range(ticks):
            motion = driving.step(motion, controls, car, surroundings, [van])
            at = motion.position.metres_from(100 * start_m)
            yield at.real, at.imag, motion.position.height_m, motion.heading_deg
    for start_m, above_m, controls, ticks in _RUNS:
        surroundings = new_surroundings()
        player = Player(Position.at(100 * start_m, ground_m + above_m))
        for _ in range(ticks):
            player = movement.step(player, controls, surroundings, [van])
            at = player.position.metres_from(100 * start_m)
            yield at.real, at.imag, player.position.height_m, player.is_supported


def traffic_samples(city):
    for centre in (0j, -310_000 - 170_000j):
        flow = schedules.Schedules(city).flow(centre, 10_000, 10_000)
        for clock_s in (0.0, 12_345.6):
            rows = np.sort(flow.movers(clock_s, 0j, 100.0, 100.0), order="key")
            assert 0 < (rows["kind"] == PERSON).sum() < len(rows)
            yield from (rows["at"].real, rows["at"].imag, rows["ahead"].real, rows["ahead"].imag)
            yield from (rows["speed_m_s"], rows["kind"], rows["activity"])


@pytest.fixture
def digest_of(city, level_city):
    def digest(what):
        samples = movement_samples(level_city) if what == "movement" else traffic_samples(city)
        # Millimetres hide the last bits, in which platforms differ. The offset avoids round ties.
        whole = np.floor(np.concatenate(list(samples)) * 1000 + 0.318).astype("<i8")
        return hashlib.sha256(whole.tobytes()).hexdigest()

    return digest


def kept_path(what):
    return ROOT / "tests/kept" / f"{what}-{getattr(BEHAVIOUR, what)}.txt"


@pytest.mark.parametrize("what", BEHAVIOUR.__struct_fields__)
def test_a_version_is_one_behaviour(digest_of, what):
    digest, path = digest_of(what), kept_path(what)
    assert path.exists(), f"add {path}, holding {digest}"
    assert digest == path.read_text().strip(), f"{what} has changed: raise it in BEHAVIOUR"


@pytest.mark.parametrize(
    ("module", "name"),
    [
        *((movement, name) for name in ("WALK_M_S", "RUN_M_S", "FLY_M_S", "FAST_FLY_M_S")),
        *((movement, name) for name in ("JUMP_M_S", "FASTEST_FALL_M_S", "CEILING_M")),
        (movement, "_GRIP_FALLING"),
        *((driving, name) for name in ("_CORNERING_M_S2", "_BOUNCE")),
        *((schedules, name) for name in ("_FIRST_SHARE", "_DOOR_SPACING_CM", "VEHICLE_HALF_M")),
    ],
)
def test_the_samples_notice_a_small_change(digest_of, monkeypatch, module, name):
    what = "movement" if module in (movement, driving) else "traffic"
    was = getattr(module, name)
    monkeypatch.setattr(module, name, type(was)(0.99 * was))
    assert digest_of(what) != kept_path(what).read_text().strip()
