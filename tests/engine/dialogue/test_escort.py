"""The guide's walking."""

import numpy as np
import pytest
import shapely

from engine.dialogue.conversation import Situation
from engine.dialogue.escort import FOLLOW_M, Arrival, Direction, Escort
from engine.navigation.routing import Route, Turn
from engine.sim.position import Position
from tests.engine.dialogue.ground import HERE, flat

# North along a pavement, east over a road, and on east.
CORNERS = (0j, 6000j, 200 + 6000j, 1200 + 6000j, 7000 + 6000j)
LINE = shapely.LineString(flat(CORNERS) / 100)


def route_at(origin=0j):
    points = tuple(origin + corner for corner in CORNERS)
    return Route(points, (0.14, 0.14, 0.0, 0.14), 130.0, "Elm Park", (Turn(50.0, "Right."),))


def on_line(along_m, line=LINE):
    return complex(*line.interpolate(along_m).coords[0])


def play(escort, path, seconds, fps=60, origin=0j):
    """The player is `path(time)` metres from the origin. Returns the guide's track and events."""
    track, events, start = [], [], Position.at(origin, 0.14)
    for frame in range(round(seconds * fps)):
        events += escort.advance(1 / fps, start.moved(path(frame / fps)))
        track.append((escort.position.metres_from(origin), escort.position.height_m))
    return np.array([point for point, _ in track]), np.array([up for _, up in track]), events


def leader(origin=0j):
    escort = Escort(Position.at(origin + 300j, 0.14), 180.0)
    escort.lead(route_at(origin))
    return escort


def test_it_goes_up_to_a_door_and_arrives_though_the_player_stays_on_the_pavement():
    escort = Escort(Position.at(300j, 0.14), 0.0)
    escort.lead(
        Route((0j, 2000j, 2500 + 2000j), (0.14, 0.14), 45.0, "Rose Cottage", (), approach_m=25)
    )
    track, _, events = play(escort, lambda t: min(3 * t, 20) * 1j, 20)
    assert (events, abs(track[-1] - (25 + 20j)) < 0.01) == ([Arrival("Rose Cottage")], True)


@pytest.mark.parametrize(("pace", "fps"), [(1.0, 15), (3.2, 60), (3.2, 5), (8.0, 144)])
def test_it_leads_a_few_metres_ahead_at_the_player_s_pace(pace, fps):
    escort = leader()
    track, heights, events = play(escort, lambda t: on_line(pace * t), 130 / pace + 1, fps)
    assert events == [Direction("Right."), Arrival("Elm Park")]
    points = shapely.points(flat(track))
    assert shapely.distance(LINE, points).max() < 0.001
    along = shapely.line_locate_point(LINE, points)
    assert along.min() >= 3  # it does not come back for the start of the route
    gaps = (along - pace * np.arange(len(track)) / fps)[3 * fps : int(110 / pace * fps)]
    assert 3 < gaps.min() <= gaps.max() < 6.5
    assert set(heights[(along > 63) & (along < 71.5)].round(3)) == {0.0}
    assert set(heights[(along < 62) | (along > 73)].round(3)) == {0.14}
    assert (escort.mode, escort.speed_m_s) == ("stand", 0.0)


def test_far_out_it_walks_exactly_as_at_the_origin():
    far = 10**14 - 10**14 * 1j
    near_track = play(leader(), lambda t: on_line(3.2 * t), 42)[0]
    far_track = play(leader(far), lambda t: on_line(3.2 * t), 42, origin=far)[0]
    assert np.abs(near_track - far_track).max() < 1e-6


@pytest.mark.parametrize(
    ("path", "heading_deg"),
    [(lambda t: on_line(min(3.2 * t, 20)), 180), (lambda t: -min(3.2 * t, 45) + 3j, 270)],
    ids=["lags", "wanders off"],
)
def test_it_waits_for_the_player_and_faces_them(path, heading_deg):
    escort = leader()
    track, _, events = play(escort, path, 30)
    assert (escort.speed_m_s, events, track[-1] == track[-300]) == (0.0, [], True)
    assert track[-1].imag < 26
    assert escort.heading_deg == pytest.approx(heading_deg, abs=10)


def test_it_catches_up_with_a_player_who_goes_straight_to_the_end():
    track, _, events = play(leader(), lambda _: 70 + 60j, 20)
    assert (events[-1], track[-1]) == (Arrival("Elm Park"), pytest.approx(70 + 60j, abs=0.01))
    assert np.abs(np.diff(track)).max() < 10.01 / 60


def test_it_does_not_arrive_without_the_player():
    escort = leader()
    assert Arrival("Elm Park") not in play(escort, lambda _: 70 + 80j, 25)[2]
    assert play(escort, lambda _: 68 + 60j, 1)[2] == [Arrival("Elm Park")]


def test_a_route_of_one_point_arrives():
    escort = Escort(Position.at(100j, 0.14), 0.0)
    escort.lead(Route((0j,), (), 0.0, "here", ()))
    assert play(escort, lambda _: 1 + 0j, 3)[2] == [Arrival("here")]


def test_it_stops_when_told():
    escort = leader()
    before = play(escort, lambda t: on_line(3.2 * t), 5)[0][-1]
    escort.stop()
    track, _, events = play(escort, lambda t: on_line(16 + 3.2 * t), 20)
    assert (set(track), events, escort.advance(0.0, escort.position)) == ({before}, [], [])


@pytest.mark.parametrize("pace", [1.0, 3.2, 8.0])
def test_it_follows_in_the_player_s_footsteps(pace):
    escort = Escort(Position.at(-100j, 0.14), 0.0)
    escort.follow()
    track, _, _ = play(escort, lambda t: on_line(pace * t), 130 / pace + 5)
    assert shapely.distance(LINE, shapely.points(flat(track[track.imag > 0]))).max() < 0.25
    assert abs(track[-1] - (70 + 60j)) == pytest.approx(FOLLOW_M, abs=0.8)
    assert (escort.speed_m_s, round(escort.heading_deg)) == (0.0, 90)


@pytest.mark.parametrize("slope", [0.0, 0.03, -0.03])
def test_it_keeps_to_the_ground_under_a_flying_player_and_finds_them_again(slope):
    escort = Escort(Position.at(0j, 0.14), 0.0)
    escort.follow(lambda point: slope * point.real / 100)
    for frame in range(20 * 130):
        player = Position.at(0j, 50.0).moved(min(frame / 20 * 30, 1000))
        escort.advance(1 / 20, player)
        land_m = slope * escort.position.metres_from(0j).real
        assert escort.position.height_m == pytest.approx(land_m + 0.14, abs=2 * abs(slope))
    assert escort.position.metres_from(0j) == pytest.approx(1000, abs=4)


def test_it_does_not_jump_when_the_player_does():
    escort = Escort(Position.at(0j, 0.14), 0.0)
    escort.follow()
    for step in range(900):
        aloft_s = step % 47 / 60
        escort.advance(
            1 / 60, Position.at(step * 5 + 0j, 0.14 + max(aloft_s * (5.6 - 8 * aloft_s), 0))
        )
        assert escort.position.height_m == pytest.approx(0.14)


def test_it_steps_down_and_up_kerbs_behind_the_player():
    escort, heights = Escort(Position.at(0j, 0.14), 0.0), {}
    escort.follow()
    for step in range(600):
        escort.advance(1 / 60, Position.at(step * 5 + 0j, 0.0 if 200 < step < 400 else 0.14))
        heights[round(escort.position.offset.real)] = round(escort.position.height_m, 2)
    assert (heights[5], heights[15], heights[25]) == (0.14, 0.0, 0.14)


def test_a_whole_tour_can_be_walked(talk, notices):
    conversation, visited = talk(), []
    reply = conversation.hear("give me a tour", HERE)
    escort = Escort(Position.at(reply.route.points[0], 0.14), 0.0)
    while reply.order == "lead" and len(visited) < 9:
        route = reply.route
        line = shapely.LineString(flat(route.points) / 100)
        escort.lead(route)
        _, _, events = play(escort, lambda t, on=line: on_line(8 * t, on), line.length / 8 + 4, 10)
        calls = [Direction(turn.sentence) for turn in route.turns]
        assert events == [*calls, Arrival(route.destination)]
        reply = conversation.arrive(Situation(route.points[-1], 0.0))
        assert route.destination in reply.lines[0].text
        visited.append(route.destination)
    assert (len(set(visited)), "the tour" in reply.lines[-1].text, notices) == (3, True, [])
