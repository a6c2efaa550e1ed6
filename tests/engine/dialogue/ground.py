"""The ground truth that the guide is held to: maps and tiles, as others get them, in Shapely."""

import numpy as np
import shapely

from engine.core.structs import table
from engine.dialogue.conversation import Situation
from engine.meshing.styles import Detail
from engine.meshing.tiles import SMALLEST_TILE_M, TileKey
from engine.plan import plan_of
from engine.world.region import Region

HERE = Situation(20_000 + 5000j, 0.0)
DISTRICTS = ("downtown", "old_town", "midtown", "boulevards", "industry", "suburb")


def everywhere(**keys):
    """The files of a pack that sets some keys in every district."""
    lines = "".join(f"{key} = {value}\n" for key, value in keys.items())
    return {"districts.toml": "".join(f"[districts.{name}]\n{lines}" for name in DISTRICTS)}


def flat(points, origin=0j):
    points = np.asarray(points) - origin
    return np.stack([points.real, points.imag], axis=-1)


class Survey:
    """A plan round some points, relative to the first so that it is exact far out."""

    def __init__(self, city, points, margin_cm=3000):
        self.origin, box = points[0], Region.bounding(points)
        centre = complex((box.west + box.east) // 2, (box.south + box.north) // 2)
        radius_cm = max(box.east - box.west, box.north - box.south) // 2 + margin_cm
        self.plan = plan_of(city, centre, radius_cm)

    def local(self, pairs):
        return np.array(pairs, float) - flat(self.origin)

    def point(self, point):
        return shapely.Point(flat(point, self.origin))

    def lots(self, use=None):
        lots = (lot for lot in self.plan["lots"] if use in (None, lot["use"]))
        return [shapely.Polygon(self.local(lot["polygon"])) for lot in lots]

    def streets(self, name=None):
        streets = (one for one in self.plan["streets"] if name in (None, one["name"]))
        return shapely.MultiLineString([self.local(one["points"]) for one in streets])


def furniture(city, points):
    """Every spot round some points where a tree or a lamp may stand, relative to the first."""
    spots = []
    for quarter in city.layout.quarters_in(Region.bounding(points)):
        plots = city.mesher.start()
        city.mesher.add_plots(quarter, quarter.outline.bounds, points[0], Detail.NEAR)
        spots += (plots.items[len(quarter.lots) : plots.count]["anchor"][:, :2] * 100).tolist()
    return shapely.MultiPoint(spots)


def triangles(city, point, wanted):
    """Those of the nearest detail round a point, relative to it, that `wanted(corners)` picks."""
    found = []
    for i, j in Region.around(point, 4500).cells(SMALLEST_TILE_M * 100):
        key = TileKey(0, i, j)
        for part in city.mesher.tile(key).mesh:
            corners = table(part.vertices)[table(part.indices)].reshape(-1, 3)
            corners = corners[wanted(corners)]
            ground = (corners["x"].astype(float) + 1j * corners["y"]) * 100 + (key.origin - point)
            found += list(shapely.convex_hull(shapely.multipoints(flat(ground))))
    return found
