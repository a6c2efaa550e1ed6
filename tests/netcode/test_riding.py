"""Vehicles and seats between players."""

import cmath

import numpy as np
import pytest

from engine.navigation.geometry import heading_of, turn_between
from netcode.protocol.messages import Declined, Placed
from netcode.protocol.poses import BodyId, Pose
from netcode.protocol.values import Spot
from netcode.protocol.vehicles import Lift, Ride, Vehicle
from tests.netcode.simulation import Game, Weather

CAR = Vehicle("car", 7, taken=-(2**62))
_RADIUS_M, _TOP_M_S, _PULL_M_S2 = 90.0, 30.0, 6.0


def lapping(start_s):
    def path(now_s):
        driven_s = max(now_s - start_s, 0.0)
        pulling_s = min(driven_s, _TOP_M_S / _PULL_M_S2)
        gone_m = _PULL_M_S2 * pulling_s**2 / 2 + _TOP_M_S * (driven_s - pulling_s)
        way = cmath.rect(1.0, gone_m / _RADIUS_M)
        return Pose(100 * _RADIUS_M * (way - 1), 0.0, heading_of(1j * way), is_riding=True)

    return path


def ride_of(player, other):
    return player.client.players[other.client.slot].ride


@pytest.mark.parametrize("seed", range(3))
def test_a_driver_is_smooth_for_others_at_a_tenth_lost_and_100_ms(seed):
    game = Game(seed, Weather(latency_s=0.1, jitter_s=0.01, loss=0.1))
    ann, bob = game.join("Ann"), game.join("Bob")
    game.run(2.0)
    ann.client.ride(Ride(CAR))
    ann.path, seen = lapping(game.now_s), []
    game.run(8.0, lambda: bob.client.bodies(game.now_s))
    game.run(30.0, lambda: seen.append(bob.client.bodies(game.now_s)[BodyId(ann.client.slot)]))
    assert not ann.heard(Placed) and ride_of(bob, ann) == Ride(CAR)
    places_m = np.array([one.at_cm for one in seen]) / 100 + _RADIUS_M
    speeds = np.abs(np.diff(places_m)) * 60 / _TOP_M_S
    assert np.abs(np.abs(places_m) - _RADIUS_M).max() < 0.15
    assert speeds.max() < 1.2 and np.mean(speeds < 0.8) < 0.01
    turns_deg = [
        turn_between(heading_of(1j * at), one.heading_deg)
        for at, one in zip(places_m, seen, strict=True)
    ]
    assert np.abs(turns_deg).max() < 0.15 and all(one.is_riding for one in seen)


@pytest.mark.parametrize(
    ("ride", "speed_m_s", "is_allowed"),
    [(Ride(), 25, False), (Ride(CAR), 18, True), (Ride(CAR), 44, False)],
)
def test_the_host_allows_a_speed_only_to_a_vehicle_that_could_have_reached_it(
    ride, speed_m_s, is_allowed
):
    game = Game()
    ann = game.join("Ann")
    game.run(4.0)
    ann.client.ride(ride)
    start_s = game.now_s
    ann.path = lambda now_s: Pose(complex(100 * speed_m_s * (now_s - start_s)), 0.0)
    game.run(5.0)
    assert bool(ann.heard(Placed)) != is_allowed


def test_a_parked_car_and_a_seat_go_to_whoever_asks_first():
    game = Game()
    ann, bob, cy = (game.join(name) for name in ("Ann", "Bob", "Cy"))
    far = game.join("Di", Pose(9000 + 0j, 0.0))
    seat = Ride(seat=Lift(ann.client.slot, 1))
    asked = (cy, Ride(seat=Lift(bob.client.slot, 1))), (ann, Ride(CAR)), (bob, Ride(CAR))
    for player, ride in (*asked, (far, seat), (bob, seat), (cy, seat)):
        player.client.ride(ride)
        game.run(0.2)
    assert [ride_of(far, one) for one in (ann, bob, cy, far)] == [Ride(CAR), seat, None, None]
    assert [one.reason for player in (bob, cy, far) for one in player.heard(Declined)] == [
        "Ann has taken that vehicle.",
        "Nobody is driving that vehicle.",
        "That seat is taken.",
        "That is too far away.",
    ]
    ann.path = bob.path = lapping(game.now_s)
    game.run(10.0)
    assert not bob.heard(Placed)


@pytest.mark.parametrize("left_at", [None, Spot(-500, 10**15, 20, 200, -3)])
def test_a_vehicle_is_saved_with_the_world(left_at):
    game, vehicle = Game(), Vehicle("van", 255, 2**63 - 1, left_at)
    ann = game.join("Ann")
    ann.client.ride(Ride(vehicle))
    game.run(0.2)
    game.host.close(game.now_s)
    ann.is_cut_off = True
    game.restart()
    again = game.join("Ann", identity=ann.identity)
    assert again.client.offer.vehicle == vehicle == ride_of(again, again).vehicle
    again.client.ride(Ride())
    game.run(11.0)
    assert game.store.resident(ann.identity.key).vehicle is None
