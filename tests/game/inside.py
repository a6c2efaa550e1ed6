"""Finding rooms, and putting players in them."""

from engine.interiors import polygons
from engine.interiors.interior import interior_of, lots_near
from engine.interiors.rooms import Role
from engine.interiors.viewpoints import largest_room
from engine.navigation.geometry import heading_of
from engine.sim.indoors import in_world
from game.features.indoors.feature import Indoors
from netcode.protocol.poses import Pose
from netcode.protocol.token_bucket import TokenBucket
from netcode.transport.mailbox import now_s


def building(city, suits, at_cm=0j):
    found = (interior_of(city, *one) for one in lots_near(city, at_cm, 300))
    return next(one for one in found if one and suits(one))


def tower(city, storeys=8):
    """It has a lift that goes to its roof."""

    def suits(interior):
        shell = interior.shell
        return len(shell.storeys) >= storeys and shell.roof_exit and shell.core.has_lift

    return building(city, suits)


def pose_in(interior, level, at, way=1j, pitch_deg=0.0):
    shell = interior.shell
    feet = in_world(shell, at, shell.storeys[level].floor_m)
    return Pose(feet.world_cm, feet.height_m, heading_of(way * shell.axis), pitch_deg)


def in_lift(interior, level):
    plan = interior.plan(level)
    return pose_in(
        interior, level, polygons.centroid(plan.rooms[plan.room_with(Role.LIFT)].polygon)
    )


def in_a_room(interior, level):
    """In the largest, facing its door."""
    floor = interior.floor(level)
    plan, room = floor.plan, largest_room(floor)
    door = plan.doors[plan.doors_of[room][0]]
    return pose_in(interior, level, plan.hub_of(room), door.at - plan.hub_of(room))


def go(game, pose):
    """By the host, which is told to allow more journeys than any player would make."""
    bucket, slot = TokenBucket(per_s=100, burst=100, now_s=now_s()), game.client.slot
    game.hosting.call(lambda host: setattr(host.members[slot], "journeys", bucket)).result()
    before = game.player.state

    def is_there():
        player = game.player
        is_near = abs(player.pose.at_cm - pose.at_cm) < 150
        is_near &= abs(player.pose.height_m - pose.height_m) < 1
        return is_near and player.state is not before and not player.is_held

    game.client.teleport(pose)
    game.until(is_there)
    for _ in range(5):  # for the curtain, the doors and the readout
        game.frame()


def level_of(game):
    here = game.get(Indoors).whereabouts
    return here and here.floor.plan.storey.level
