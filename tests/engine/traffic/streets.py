"""A stretch of time in one square, as arrays, and the map that it is held to."""

import numpy as np
import shapely

from engine.plan import plan_of
from engine.schedules import Schedules
from engine.traffic.movers import PERSON, Activity
from tests.engine.world.soundness import shapes

RADIUS_M, STEP_S = 220, 0.25


class Scene:
    """Every mover through two periods, with `frames` saying when each row is from."""

    def __init__(self, city, place, first_minute=720, from_s=100.0, seconds=96):
        self.city, self.kinds = city, city.design.traffic.vehicles
        self.flow = Schedules(city).flow(place, 100 * RADIUS_M, 100 * RADIUS_M, first_minute)
        self.clocks_s = from_s + STEP_S * np.arange(round(seconds / STEP_S))
        parts = [self.flow.movers(clock_s, 0j, RADIUS_M, RADIUS_M) for clock_s in self.clocks_s]
        rows = np.concatenate(parts)
        frames = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
        # What is parked is listed once a second, or it would be most of the work.
        kept = (rows["activity"] != Activity.PARKED) | (frames % 4 == 0)
        order = np.lexsort((frames[kept], rows["key"][kept]))
        self.rows, self.frames = rows[kept][order], frames[kept][order]
        self.is_person = self.rows["kind"] == PERSON
        self.drives = ~self.is_person & (self.rows["activity"] != Activity.PARKED)
        # Whether each row is followed by the same mover, one frame on.
        self.goes_on = np.append(
            (np.diff(self.rows["key"]) == 0) & (np.diff(self.frames) == 1), False
        )
        self.velocities = (np.roll(self.rows["at"], -1) - self.rows["at"]) / STEP_S
        self.plan = plan_of(city, place, 100 * RADIUS_M + 2000)
        self.lots = shapely.STRtree(shapes(self.plan, "lots"))

    def streets(self, *, canals, margin_m=0.0):
        pairs = zip(self.plan["streets"], shapes(self.plan, "streets"), strict=True)
        lines = [(line, one["width_cm"] / 200) for one, line in pairs if one["is_canal"] == canals]
        area = shapely.union_all([line.buffer(half_m + margin_m) for line, half_m in lines])
        shapely.prepare(area)
        return area

    def bodies(self, rows):
        sizes = np.array([(kind.length_m, kind.width_m) for kind in self.kinds])[rows["kind"]] / 2
        own = sizes[:, :1] * (1, -1, -1, 1) + 1j * sizes[:, 1:] * (1, 1, -1, -1)
        corners = rows["at"][:, None] + rows["ahead"][:, None] * own
        return shapely.polygons(np.stack([corners.real, corners.imag], -1))


def points(at):
    return shapely.points(at.real, at.imag)


def within(area, at):
    return shapely.contains_xy(area, at.real, at.imag)
