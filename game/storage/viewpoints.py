"""Between a pose in a city and a place code."""

from engine.city import City
from engine.world.terrain import KERB_HEIGHT_M, ground_height_m
from game.storage.place_codes import Viewpoint, code_of
from netcode.protocol.poses import Pose

_HOVERS_FROM_M = 1.0


def code_at(city: City, packs: tuple[str, ...], pose: Pose) -> str:
    above_m = pose.height_m - ground_height_m(city.layout.rules, pose.at_cm)
    look_deg = pose.heading_deg, pose.pitch_deg
    return code_of(Viewpoint(city.seed, pose.at_cm, above_m, *look_deg, packs))


def pose_at(city: City, view: Viewpoint) -> Pose:
    """Above the ground the player hovers, since there may be no roof to stand on."""
    height_m = ground_height_m(city.layout.rules, view.at_cm) + KERB_HEIGHT_M + view.above_ground_m
    is_flying = view.above_ground_m >= _HOVERS_FROM_M
    return Pose(view.at_cm, height_m, view.heading_deg, view.pitch_deg, is_flying)
