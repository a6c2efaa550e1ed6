"""The built-in shapes of vehicles."""

import math

import numpy as np
import pytest

from content.design import load_design
from engine.meshing.canals import _profile
from engine.traffic.design import Service, VehicleKind
from engine.traffic.fleet import Fleet
from engine.traffic.lanes import lane_offset_m
from engine.traffic.network import Arc
from engine.traffic.pieces import COSINE, FINISH, POINT, RATE, ROLE, SINE, WHEELBASE, Finish, Role
from engine.traffic.vehicles.catalogue import SHAPES, model_of, seats_of
from engine.world.blocks import Side
from engine.world.canals import BRIDGE_STEPS
from engine.world.terrain import WATER_DEPTH_M


def kind_of(shape, size_m):
    return VehicleKind(shape, Service.PRIVATE, 1, 0, *size_m, 10, ((1, 1, 1),), shape)


def points_after(rows, gone_m):
    angles = rows[:, RATE, None] * gone_m
    return rows[:, POINT] + rows[:, COSINE] * np.cos(angles) + rows[:, SINE] * np.sin(angles)


@pytest.mark.parametrize("shape", SHAPES)
def test_a_shape_fills_its_kind_s_size_and_no_more_as_it_moves(shape):
    length_m, width_m, height_m = size_m = np.multiply(SHAPES[shape]().size_m, (0.9, 1.1, 0.8))
    model = model_of(kind_of(shape, size_m.tolist()))
    for level in (model.fine, model.middling, model.coarse):
        rows = level.solid.rows
        rows = rows[rows[:, ROLE] != (Role.DRIVER if shape == "bicycle" else Role.DOOR)]
        points = np.concatenate([points_after(rows, gone_m) for gone_m in np.arange(0, 5, 0.25)])
        shares = np.abs(points).max(axis=0) / (width_m / 2, length_m / 2, height_m)
        assert shares.max() < 1.01
        assert level is not model.fine or shares.min() > 0.95
    assert len(model.coarse.triangles) <= 40 < len(model.middling.triangles) <= 200
    assert (np.abs(model.seats) < (width_m / 2, length_m / 2, height_m)).all()


@pytest.mark.parametrize("shape", ["saloon", "bus", "bicycle", "handcart"])
def test_where_a_wheel_meets_the_road_it_does_not_slip(shape):
    rows = model_of(kind_of(shape, np.multiply(SHAPES[shape]().size_m, 0.7).tolist())).fine.rows
    rows = rows[(rows[:, RATE] > 0) & (rows[:, ROLE] == Role.PART)]
    before, after = points_after(rows, 0.0), points_after(rows, 0.001)
    on_road = before[:, 2] < 1e-6
    assert on_road.sum() >= 2
    assert (after - before)[on_road, 1] == pytest.approx(-0.001, rel=0.01)


def test_only_the_front_wheels_steer():
    rows = SHAPES["van"]().fine.rows
    assert ((rows[:, WHEELBASE] > 0) == ((rows[:, RATE] > 0) & (rows[:, 1] > 0))).all()


@pytest.mark.parametrize(("keeps_left", "kerb"), [(False, 1), (True, -1)])
def test_doors_face_the_kerb_and_the_driver_sits_away_from_it(keeps_left, kerb):
    kind = kind_of("bus", (9.6, 2.36, 2.95))
    rows = model_of(kind, keeps_left=keeps_left).fine.rows
    driver = seats_of(kind, keeps_left=keeps_left)[0]
    assert (kerb * rows[rows[:, ROLE] == Role.DOOR, 0] > 1).all()
    assert kerb * driver[0] < 0
    assert math.dist(rows[rows[:, ROLE] == Role.DRIVER, :2].mean(axis=0), driver[:2]) < 0.3
    assert rows[rows[:, FINISH] == Finish.LEFT_INDICATOR, 0].max() < 0


def test_venice_s_boats_pass_under_its_footbridges():
    design = load_design(["venice"])
    half_m = design.rules.main.width_cm / 200
    side = Side.new(half_width_cm=100 * half_m)
    shares, _, arch_m = np.transpose([_profile(side, k, True) for k in range(BRIDGE_STEPS + 1)])
    lane_m = lane_offset_m(Fleet.new(side=1), Arc.new(is_canal=True, half_width_m=half_m), 0)
    for kind in design.traffic.vehicles:
        x, _, z = model_of(kind).fine.rows[:, POINT].T
        assert (z - WATER_DEPTH_M < np.interp((lane_m + x) / half_m, shares, arch_m) - 0.1).all()
