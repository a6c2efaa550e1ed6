import tomllib
from pathlib import Path

import numpy as np
import pytest

import content
from engine.core.mesh import BUILDING_PASS_COUNT, MeshBuilder
from engine.core.structs import table, workspace
from engine.interiors.interior import interior_of, lots_near
from engine.meshing.styles import Detail

PLACES = tomllib.loads(
    (Path(content.__file__).parent / "packs/metropolis/places.toml").read_text(encoding="utf-8")
)["places"]
SHOPS = [name for name, one in PLACES.items() if not one.get("whole") and "land" not in one]


def test_each_kind_of_shop_has_its_own_room_with_a_keeper_and_customers(design):
    for kind in SHOPS:
        room = design.interiors.place_rooms[kind]
        pieces = [piece for piece, _ in room.furniture]
        assert room.name == kind
        assert all(piece.address >= 0 for piece in pieces), kind
        assert {spot.role for spot in pieces[0].spots} == {"keeper", "standing"}, kind


def colours_among(tints, kind):
    shown = {"#" + one.tobytes().hex() for one in np.unique(tints[:, :3], axis=0)}
    return shown & set(PLACES[kind]["colours"])


@pytest.mark.slow
def test_a_shop_is_fitted_in_one_colour_which_is_on_its_front(city):
    checked = 0
    for quarter, lot in lots_near(city, -129_300 + 18_500j, 90)[:24]:
        if not (interior := interior_of(city, quarter, lot)):
            continue
        city.mesher.build_lots(quarter, np.array([lot]), Detail.NEAR)
        parts = [workspace(MeshBuilder).parts[k] for k in range(BUILDING_PASS_COUNT)]
        front = np.concatenate([table(one.vertices)["colour"][: one.vertex_count] for one in parts])
        floor = interior.floor(0)
        assert not floor.warnings
        for room, mesh in zip(floor.plan.rooms, floor.meshes, strict=True):
            if room.tenant >= 0 and (kind := room.kind.name) in SHOPS:
                (colour,) = colours_among(table(mesh.plain.vertices)["colour"], kind)
                assert colour in colours_among(front, kind)
                checked += 1
    assert checked >= 5
