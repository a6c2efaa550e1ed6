"""Reading the signs of a city back from its mesh, as a passer-by would."""

import numpy as np

from engine.core.mesh import MeshBuilder, Pass, take_mesh
from engine.core.structs import table, workspace
from engine.meshing.styles import Detail


def letters_near(city, place, door, reach_m):
    """Return the letters on a place's lot that are within reach of its door, without spaces."""
    glyphs = table(city.design.dressing.rule_book.program.signage.glyphs)
    known = {
        (int(one["sprite"]["material"]), *np.round(one["sprite"]["uvs"][:2], 4)): chr(one["code"])
        for one in glyphs[glyphs["code"] != 0]
    }
    quarter = city.layout.quarter(place.outline)
    city.mesher.build_lots(quarter, np.array([place.lot]), Detail.NEAR)
    corners = take_mesh(workspace(MeshBuilder))[Pass.GLASS].vertices[::4]
    gaps_m = np.abs(corners["x"] + 1j * corners["y"] - (door - quarter.origin) / 100)
    return "".join(
        known[int(one["material"]), round(float(one["u"]), 4), round(float(one["v"]), 4)]
        for one in corners[gaps_m < reach_m]
    )
