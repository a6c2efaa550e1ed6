"""A vehicle's movement, on a made-up course and in the city."""

import pytest

from engine.sim import movement
from engine.sim.boxes import Box, push_on_box
from engine.sim.driving import DriverControls, Motion, step
from engine.sim.handling import Handling, fastest_after, speed_after
from engine.sim.movement import TICK_S, Controls, Player
from engine.sim.position import Position
from tests.netcode.test_shared_behaviour import obstacle_course

CAR, BICYCLE = Handling.of(14, 4.4, 1.8), Handling.of(5, 1.75, 0.55)
FLAT_OUT = DriverControls(1)


class Course:
    def __init__(self, city):
        self.ground_m, new_surroundings = obstacle_course(city)
        self.surroundings = new_surroundings()

    def start(self, at_m, speed_m_s=0.0, heading_deg=90.0):
        still = Motion(Position.at(100 * at_m, self.ground_m), heading_deg)
        return Motion(still.position, heading_deg, still.ahead * speed_m_s)

    def drive(self, motion, controls, duration_s, handling=CAR, vehicles=()):
        motions = [motion]
        for _ in range(round(duration_s / TICK_S)):
            motions.append(step(motions[-1], controls, handling, self.surroundings, vehicles))
        return motions


@pytest.fixture
def course(level_city):
    return Course(level_city)


def at(motion):
    return motion.position.metres_from(0j)


def test_it_pulls_away_brakes_and_then_reverses(course):
    fast = course.drive(course.start(-100j), FLAT_OUT, 12)[-1]
    assert 0.95 * CAR.top_m_s < fast.speed_m_s <= CAR.top_m_s
    braking = course.drive(fast, DriverControls(-1), 6)
    assert 25 < max(at(one).real for one in braking) - at(fast).real < 45
    assert -7.1 < braking[-1].speed_m_s < -5
    assert course.drive(braking[-1], DriverControls(), 8)[-1].velocity == 0


@pytest.mark.parametrize("speed_m_s", [5, 15, 30])
def test_full_lock_turns_right_and_does_not_skid(course, speed_m_s):
    last = course.drive(course.start(-200j, speed_m_s), DriverControls(0.3, 1), 2)[-1]
    assert 120 < last.heading_deg < 270 and at(last).imag < -203
    assert abs((last.velocity / last.ahead).imag) < 2.5


def test_the_handbrake_makes_it_slide(course):
    controls = DriverControls(0, 1, is_handbrake_on=True)
    last = course.drive(course.start(-200j, 18), controls, 1)[-1]
    assert abs((last.velocity / last.ahead).imag) > 5


def test_it_mounts_a_kerb_climbs_a_ramp_and_falls_off_its_end(course):
    motions = course.drive(course.start(5j, 8), FLAT_OUT, 3)
    assert max(one.position.height_m for one in motions) > course.ground_m + 1
    assert max(one.slope for one in motions) > 0.3
    assert not all(one.is_supported for one in motions)
    assert at(motions[-1]).real > 20
    assert motions[-1].position.height_m == pytest.approx(course.ground_m)


@pytest.mark.parametrize("handling", [CAR, BICYCLE])
def test_no_speed_takes_it_through_a_wall(course, handling):
    start = course.start(-10 + 15j, 1.15 * handling.top_m_s)
    motions = course.drive(start, FLAT_OUT, 3, handling)
    assert max(at(one).real for one in motions) == pytest.approx(
        8 - handling.length_m / 2, abs=0.01
    )
    assert max(one.knock_m_s for one in motions) > 0.9 * handling.top_m_s


def test_it_glances_off_a_wall_and_keeps_most_of_its_speed(course):
    motions = course.drive(course.start(6.2 + 10j, 20, heading_deg=12), FLAT_OUT, 0.5)
    assert any(one.knock_m_s for one in motions) and motions[-1].speed_m_s > 16


def test_it_ends_in_a_canal(course):
    motions = course.drive(course.start(5 + 35j, 1), DriverControls(0.3), 5, BICYCLE)
    assert motions[-1].is_in_water and abs(motions[-1].velocity) < 0.1


def test_it_stops_at_another_vehicle_and_is_shoved_by_one(course):
    van = Box(Position.at(-10_000j, course.ground_m), 1j, 5, 2, 2)
    for one in course.drive(course.start(-30 - 100j, 30), FLAT_OUT, 3, vehicles=[van])[-60:]:
        assert at(one).real < -3
        assert abs(push_on_box(van, Box(one.position, one.ahead, 4.4, 1.8, 1))) < 0.01
    coming = van._replace(velocity=5j)
    shoved = course.drive(course.start(-96.7j), DriverControls(), TICK_S, vehicles=[coming])[-1]
    assert shoved.velocity.imag > 4


def test_a_walker_does_not_pass_through_a_vehicle(course):
    van = Box(Position.at(-10_000j, course.ground_m), 1j, 5, 2, 2)
    player = Player(Position.at(-500 - 10_000j, course.ground_m))
    for _ in range(120):
        controls = Controls(90, forward=1, is_running=True)
        player = movement.step(player, controls, course.surroundings, [van])
    assert player.position.metres_from(0j).real == pytest.approx(-1.35, abs=0.01)


def test_hills_slow_it_but_none_stops_it_and_it_stands_on_them():
    def settled(pedal, slope):
        speed_m_s = 0.0
        for _ in range(2000):
            speed_m_s = speed_after(BICYCLE, speed_m_s, pedal, slope, TICK_S)
        return speed_m_s

    assert 3 < settled(1, 0.5) < settled(1, 0.1) < settled(1, 0) < settled(1, -0.1)
    assert settled(0, 0.2) == 0


@pytest.mark.parametrize("handling", [CAR, BICYCLE, Handling.of(99, 4, 2)])
def test_nothing_outruns_the_limit_that_the_host_works_out(handling):
    speed_m_s = limit_m_s = 0.0
    for _ in range(400):
        for _ in range(3):
            speed_m_s = speed_after(handling, speed_m_s, 1, -0.6, TICK_S)
        limit_m_s = fastest_after(limit_m_s, 3 * TICK_S)
        assert speed_m_s <= limit_m_s + 1e-6
