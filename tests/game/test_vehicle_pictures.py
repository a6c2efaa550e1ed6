"""Vehicles, signals and stop lines, as they are drawn."""

import contextlib
import dataclasses

import numpy as np
import pytest
from panda3d.core import NodePath

from engine.city import City
from engine.core.structs import table
from engine.render.camera import WORLD_CAMERA, RegionCamera
from engine.render.roadside import Roadside
from engine.render.scene import Lighting
from engine.render.vehicles import DrivenVehicles
from engine.sim.position import Position
from engine.streaming.occlusion import Occluders
from engine.streaming.view import View
from engine.traffic.movers import Activity, Light, Mover, Signal, Stop, light_at, may_walk
from tests.game.test_pictures import street_eye
from tests.game.views import display_of, picture, pixels, viewer_of


@contextlib.contextmanager
def stage(hours, half_width=0.4):
    """The eye is at the origin, 1.5 m up, and looks north."""
    with display_of((480, 270)) as display:
        root = NodePath("stage")
        lighting, camera = Lighting(root, hours), RegionCamera(display.output, root, WORLD_CAMERA)
        display.output.set_clear_color((0.3, 0.3, 0.3, 1))
        display.output.set_clear_color_active(True)
        camera.path.set_z(1.5)
        camera.set_extent(half_width, half_width * 9 / 16)

        def draw(clock_s=0.0):
            lighting.clock_s = clock_s
            lighting.set_eye((0, 0, 1.5), 1000)
            return pixels(display)

        yield root, draw


def columns_of(image, colour):
    red, green, blue = image.transpose(2, 0, 1)
    masks = {
        "red": (red > 230) & (green < 90),
        "amber": (red > 230) & (green > 150) & (green < 225) & (blue < 70),
        "green": (green > 230) & (red < 90),
        "white": (red > 240) & (green > 240),
    }
    return masks[colour].nonzero()[1]


def car(**fields):
    rows = table(Mover.rows(1))
    for name, value in ({"at": 10j, "ahead": 1j} | fields).items():
        rows[name] = value
    return rows


def test_brake_lights_and_indicators_show_what_a_driver_does(city):
    with stage(12) as (root, draw):
        vehicles = DrivenVehicles(root, city.design.traffic, shadows=False)

        def lit(colour, clock_s=0.0, **fields):
            vehicles.show(car(**fields), [(0.1, 0.2, 0.5)])
            return columns_of(draw(clock_s), colour)

        assert len(lit("red")) == len(lit("amber")) == 0
        assert len(lit("red", is_braking=True)) > 100
        assert lit("amber", indicator=1).max() < 240 < lit("amber", indicator=-1).min()
        assert len(lit("amber", 0.5, indicator=1)) == 0
        vehicles.show(Mover.rows(0))
        assert np.ptp(draw()) == 0


@pytest.mark.parametrize(
    ("hours", "activity", "shines"),
    [(23, Activity.MOVING, True), (23, Activity.PARKED, False), (12, Activity.MOVING, False)],
)
def test_headlamps_shine_at_night_unless_parked(city, hours, activity, shines):
    with stage(hours) as (root, draw):
        vehicles = DrivenVehicles(root, city.design.traffic, shadows=False)
        vehicles.show(car(ahead=-1j, activity=activity), [(0.1, 0.2, 0.5)])
        assert (len(columns_of(draw(), "white")) > 50) == shines


def signal_in(root, traffic, **fields):
    times = {"green_from_s": 40, "green_s": 12, "walk_from_s": 20, "walk_s": 6}
    signals = table(Signal.rows(1))
    for name, value in (times | fields).items():
        signals[name] = value
    roadside = Roadside(root, traffic, 28, 240, shadows=False)
    roadside.set(signals, table(Stop.rows(0)), 0j)
    roadside.instances.show(
        Occluders(240).look(View(Position.at(0j, 1.5), 0, 0, 1, 9 / 16, 0j)), 0j
    )
    return signals[0]


@pytest.mark.parametrize(("hours", "keeps_left"), [(12, False), (23, True)])
def test_from_60_m_a_signal_shows_the_timetable_s_light(city, hours, keeps_left):
    traffic = dataclasses.replace(city.design.traffic, keeps_left=keeps_left)
    with stage(hours) as (root, draw):
        signal = signal_in(root, traffic, at=60j, outwards=-1j, half_width_m=6)
        for clock_s in (3.9, 4.1, 6.9, 7.1, 39.9, 40.1, 3600 * 1000 + 5):
            image, wanted = draw(clock_s), Light(light_at(signal, clock_s)).name.lower()
            assert [
                one for one in ("red", "amber", "green") if len(columns_of(image[:120], one)) > 20
            ] == [wanted]
            # The arriving side has two heads, and the other has one.
            assert (np.median(columns_of(image[:120], wanted)) < 240) == keeps_left
            assert len(columns_of(image[:75], wanted)) == 0  # none has grown away from its head


def test_across_the_road_a_figure_says_when_to_walk(city):
    with stage(12) as (root, draw):
        signal = signal_in(root, city.design.traffic, at=4j - 1.85, outwards=1, half_width_m=4)
        for clock_s in (19.9, 20.1, 25.9, 26.1):
            image, walks = draw(clock_s)[30:], may_walk(signal, clock_s)
            assert [len(columns_of(image, one)) > 50 for one in ("green", "red")] == [
                walks,
                not walks,
            ]


def test_stop_lines_change_sides_where_traffic_keeps_left(city):
    eye, images = street_eye(city, 0j)[0], []
    for keeps_left in (False, True):
        traffic = dataclasses.replace(
            city.design.traffic, vehicles=(), has_signals=False, keeps_left=keeps_left
        )
        with viewer_of(
            City(city.seed, dataclasses.replace(city.design, traffic=traffic))
        ) as viewer:
            images.append(picture(viewer, Position.at(eye.world_cm, eye.height_m + 60), 0.0, -89.0))
    change = (images[1] - images[0]).mean(axis=2)
    assert min((change > 40).sum(), (change < -40).sum()) > 10
