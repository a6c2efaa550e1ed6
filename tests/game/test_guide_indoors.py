"""The guide in buildings, in the running game."""

from collections import deque

import pytest

from engine.interiors import polygons
from engine.interiors.rooms import Role
from engine.interiors.routes import from_street
from engine.interiors.viewpoints import largest_room
from engine.navigation.geometry import heading_of
from engine.sim.indoors import in_world, room_round
from game.features.indoors.feature import Indoors
from game.features.indoors.lifts import Lifts
from tests.game import inside
from tests.game.offscreen import changed, game_of

pytestmark = [pytest.mark.usefixtures("own_notebooks"), pytest.mark.slow]


def gap_m(one, other):
    return abs(one.metres_from(other.cell) - other.offset)


def steer(game, goal):
    offset = goal.metres_from(game.player.feet.cell) - game.player.feet.offset
    game.player.heading_deg, game.devices.held = heading_of(offset), {"w"}


def walk_behind_her(game, is_done):
    """Tread in her footsteps. Walls and furniture stop a player, so this shows her way is clear."""
    steps = deque([game.guide.escort.position])

    def advance():
        hers = game.guide.escort.position
        if gap_m(hers, steps[-1]) > 0.1:
            steps.append(hers)
        while len(steps) > 1 and gap_m(steps[0], game.player.state.position) < 0.35:
            steps.popleft()
        steer(game, steps[0])
        if len(steps) == 1 and gap_m(hers, game.player.state.position) < 0.9:
            game.devices.held = set()
        return is_done()

    game.subtitles = []
    game.until(advance)
    game.devices.held = set()
    game.until(lambda: not game.talk.is_busy)
    return " ".join(game.subtitles)


def has_stopped(game):
    return lambda: game.guide.escort.mode == "stand" and game.talk.performer.is_busy


def put(game, feet):
    game.player.place(feet)
    game.until(lambda: game.player.state.is_supported and not game.player.awaits_floor)
    game.frame()


def ride(game, level):
    lifts = game.get(Lifts)
    lifts.go(level % len(lifts.lift.floor.shell.storeys))
    game.until(lambda: lifts.ride is None and game.player.state.is_supported)
    game.frame()


def her_room(game):
    return room_round(game.viewer.interiors.floors, game.guide.escort.position)


@pytest.fixture(scope="module")
def tower(city):
    return inside.tower(city, storeys=5)


def door_of(interior):
    return in_world(interior.shell, *from_street(interior, 1, 0)[0])


def test_she_follows_upstairs_into_a_room_down_in_the_lift_and_out(city, tower):
    shell, floor = tower.shell, tower.floor(1)
    route = [in_world(shell, *one) for one in from_street(tower, 1, largest_room(floor))]
    with game_of(city, route[0].world_cm, voice="silent") as game:
        put(game, route[0])
        game.ask("follow me")
        trodden, hers = [], []

        def walk(points):
            for point in points:
                while gap_m(point, game.player.state.position) > 0.3:
                    steer(game, point)
                    game.frame()
                    trodden.append(game.player.state.position)
                    hers.append(game.guide.escort.position if her_room(game) else None)
                    assert len(trodden) < 1500
            game.devices.held = set()
            for _ in range(25):
                game.frame()

        walk(route)
        assert her_room(game).floor.plan.storey.level == 1
        assert gap_m(game.guide.escort.position, game.player.feet) < 2.5
        for one in filter(None, hers):
            assert min(gap_m(one, b) + abs(one.height_m - b.height_m) for b in trodden) < 0.55
        assert "floor 1" in game.ask("where am I")
        game.press("escape")

        lift = floor.plan.rooms[floor.plan.room_with(Role.LIFT)]
        put(game, in_world(shell, polygons.centroid(lift.polygon), shell.storeys[1].floor_m))
        ride(game, 0)
        assert (her_room(game).room.role, her_room(game).floor.plan.storey.level) == (Role.LIFT, 0)
        game.player.heading_deg = heading_of(-1j * shell.axis)  # away from the door
        put(game, route[0])
        assert (her_room(game), game.guide.escort.mode) == (None, "follow")
        assert gap_m(game.guide.escort.position, route[0]) < 4


def test_she_leads_by_the_lift_to_the_roof_and_back_to_the_street(city, tower):
    with game_of(city, door_of(tower).world_cm, voice="silent") as game:
        indoors = game.get(Indoors)
        put(game, in_world(tower.shell, *from_street(tower, 1, 0)[2]))
        assert "roof" in game.ask("take me to a rooftop")
        walk_behind_her(game, lambda: "Choose the roof." in game.subtitles)
        assert her_room(game).room.role == indoors.whereabouts.room.role == Role.LIFT
        ride(game, 2)  # the wrong floor
        game.subtitles = []
        game.until(lambda: "Choose the roof." in game.subtitles)
        ride(game, -1)
        game.until(lambda: not game.talk.is_busy)
        assert "view" in walk_behind_her(game, has_stopped(game))
        roof_m = tower.shell.base_m + tower.shell.storeys[-1].floor_m
        assert her_room(game) is None
        assert game.guide.escort.position.height_m == pytest.approx(roof_m)

        game.ask("how do I get out?")
        walk_behind_her(game, lambda: "Choose the ground floor." in game.subtitles)
        ride(game, 0)
        assert "Fresh air" in walk_behind_her(game, has_stopped(game))
        assert her_room(game) is None
        assert gap_m(game.guide.escort.position, door_of(tower)) < 1


def test_she_takes_the_player_into_a_cafe_and_is_seen_there_from_the_street(city):
    with game_of(city, voice="silent") as game:
        game.ask("take me to a cafe")
        walk_behind_her(game, lambda: "Take me inside" in game.talk.choices)
        game.ask("yes")
        assert "counter" in walk_behind_her(game, has_stopped(game))
        assert her_room(game).room.tenant >= 0

        here = her_room(game)
        door = here.floor.plan.doors[here.floor.plan.doors_of[here.number][0]]
        floor_m = here.floor.plan.storey.floor_m
        game.guide.escort.position = in_world(
            here.floor.shell, door.step_into(here.number, 1.0), floor_m
        )
        put(game, in_world(here.floor.shell, door.step_into(-1, 3.0), floor_m + 0.3))
        game.player.heading_deg = heading_of(game.guide.offset_from(game.player.feet))
        game.fall_silent()
        assert game.viewer.rooms.open_share(here.floor, here.floor.plan.doors.index(door)) == 1
        with_her = game.picture()
        game.guide.node.path.stash()
        assert changed(with_her, game.picture()).sum() > 60


def test_she_comes_to_a_player_who_calls_from_another_floor(city, tower):
    with game_of(city, door_of(tower).world_cm, voice="silent") as game:
        inside.go(game, inside.in_a_room(tower, 3))
        assert "floor 3" in game.ask("where am I")
        assert her_room(game).floor.plan.storey.level == 3
        game.press("escape")
        game.player.heading_deg = heading_of(-1j * tower.shell.axis)
        put(game, door_of(tower))
        game.ask("follow me")
        assert game.guide.escort.position.height_m < door_of(tower).height_m + 1


def test_she_leads_down_the_stairs_from_the_first_floor_and_on_to_a_park(city, tower):
    with game_of(city, door_of(tower).world_cm, voice="silent") as game:
        inside.go(game, inside.in_a_room(tower, 1))
        game.ask("take me to a park")
        roles = set()

        def is_in_the_street():
            roles.add(her_room(game) and her_room(game).room.role)
            return game.guide.escort.route

        walk_behind_her(game, is_in_the_street)
        assert (Role.STAIRS in roles, Role.LIFT in roles) == (True, False)
        assert her_room(game) is None
