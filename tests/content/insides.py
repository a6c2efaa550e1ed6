"""Finding floors, and a small mod that leans on no shipped room."""

import numpy as np

from engine.core.structs import table
from engine.interiors.interior import interior_of, lots_near

TABLES = """[interiors.plain]
rooms = ["den"]
[rooms.den]
places = ["shop"]
furniture = { crate = 1, stool = 1 }
[furniture.crate]
rules = "crate.cga"
size_m = [0.6, 0.6]
[furniture.stool]
rules = "stool.cga"
size_m = [0.4, 0.4]
"""
FILES = {
    "den.toml": TABLES,
    "crate.cga": 'Crate -->\n    color("#ff0000") extrude(1)\n',
    "stool.cga": 'Stool -->\n    color("#0000ff") extrude(0.5)\n',
}
ALL = ["interiors", "rooms", "furniture"]


def floors_of(city, level=0, room=None, at_cm=0j, reach_m=250):
    """Nearest first; with `room`, only those that have one."""
    for quarter, lot in lots_near(city, at_cm, reach_m):
        interior = interior_of(city, quarter, lot)
        has_level = interior and level < len(interior.shell.storeys)
        if has_level and room in (None, *(one.kind.name for one in interior.plan(level).rooms)):
            yield interior.floor(level)


def colours_in(floor):
    rows = np.concatenate([table(one.plain.vertices)["colour"] for one in floor.meshes])
    return set(map(tuple, rows[:, :3].tolist()))
