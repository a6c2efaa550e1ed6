"""A pack's kinds of vehicle, and its own models for them."""

import numpy as np
import pytest
import trimesh
from PIL import Image

from content.checking import check_mod
from content.design import load_design
from content.files import PackError
from content.finding import Pack
from engine.traffic.design import Service
from engine.traffic.pieces import COLOUR, FINISH, PIVOT, RATE, ROLE, WHEELBASE, Finish, Role
from engine.traffic.vehicles.catalogue import model_of, seats_of
from tests.content.assets.making import encoded

# In centimetres, with y up and the front along z; so +x is the vehicle's left.
BOXES = {
    "CarPaint": ((180, 70, 400), (0, 65, 0)),
    "Cab_Window": ((150, 50, 180), (0, 125, -20)),
    "HeadLight.001": ((160, 10, 4), (0, 80, 198)),
    "brake_lights": ((160, 10, 4), (0, 80, -198)),
    "blinker": ((10, 10, 10), (85, 60, 195)),
    "SteeringWheel": ((30, 30, 4), (40, 110, 40)),
    "Driver": ((30, 40, 20), (40, 120, 0)),
}


def pickup():
    parts = {
        name: trimesh.creation.box(size).subdivide().subdivide().apply_translation(at)
        for name, (size, at) in BOXES.items()
    }
    parts["Wheels"] = trimesh.util.concatenate(
        trimesh.creation.cylinder(30, segment=[(x - 10, 30, z), (x + 10, 30, z)], sections=12)
        for x in (-80, 80)
        for z in (-120, 130)
    )
    return trimesh.Scene(parts)


def table(model, size="[4, 1.8, 1.5]", more=""):
    return {"v.toml": f'[vehicles.mine]\nmodel = "{model}"\nsize_m = {size}\n{more}'}


def kind_in(pack):
    return load_design([pack]).traffic.vehicles[-1]


@pytest.mark.parametrize("suffix", ["glb", "obj"])
def test_the_names_in_a_model_give_its_parts_their_jobs(make_pack, suffix):
    file = {f"assets/pickup.{suffix}": pickup().export(file_type=suffix)}
    pack = make_pack(file | table(f"assets/PickUp.{suffix}"))
    model = model_of(kind_in(pack))
    rows = model.fine.solid.rows

    def middle(finish):
        return rows[rows[:, FINISH] == finish, :3].mean(axis=0)

    assert middle(Finish.HEADLAMP) == pytest.approx((0, 1.98, 0.8), abs=0.02)
    assert middle(Finish.TAIL_LAMP)[1] < -1.9
    assert middle(Finish.LEFT_INDICATOR)[0] < -0.8
    assert middle(Finish.GLASS)[2] > 1 > middle(Finish.PAINT)[2]
    assert rows[rows[:, ROLE] == Role.DRIVER, 0].max() < 0
    wheels = rows[rows[:, RATE] > 0]
    assert wheels[:, RATE] == pytest.approx(1 / 0.3, rel=0.01)
    assert set(wheels[:, 1].round(2)) == {-1.2, 1.3}
    front = wheels[wheels[:, WHEELBASE] > 0]
    assert np.unique(front[:, PIVOT].round(2), axis=0).tolist() == [[-0.8, 1.3], [0.8, 1.3]]
    assert len(model.coarse.triangles) <= 40 < len(model.middling.triangles) <= 250
    for level in (model.middling, model.coarse):
        assert {Finish.PAINT, Finish.GLASS, Finish.HEADLAMP} <= set(level.rows[:, FINISH])
    assert check_mod(Pack.at(pack), [], lambda _: False)[:2] == ([], [])


def test_a_palette_image_colours_each_triangle(make_pack):
    image = Image.new("RGB", (8, 8), "#ff0000")
    image.paste("#0000ff", (0, 4, 8, 8))
    obj = "mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 3\nvt .5 .9\nvt .5 .1\n"
    files = {"a.mtl": "newmtl m\nmap_Kd a.png", "a.png": encoded(image)}
    pack = make_pack(files | {"a.obj": obj + "f 1/1 2/1 3/1\nf 1/2 2/2 4/2"} | table("a.obj"))
    rows = model_of(kind_in(pack)).fine.solid.rows
    assert rows[rows[:, 2].argmax(), COLOUR].tolist() == [1, 0, 0]
    assert rows[rows[:, 1].argmax(), COLOUR].tolist() == [0, 0, 1]
    assert check_mod(Pack.at(pack), [], lambda _: False)[:2] == ([], [])


BALLS = trimesh.Scene([trimesh.creation.icosphere(4, size) for size in (1, 2)]).export(
    file_type="glb"
)
BALL = trimesh.creation.icosphere(5).export(file_type="glb")


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (table("salon"), r"v.toml:2:9: vehicles.mine.model: .*did you mean 'saloon'"),
        (table("zeppelin"), r"no shape 'zeppelin'; give a .glb.* one of saloon, hatchback"),
        (table("car.fbx"), r"car.fbx is not a .glb"),
        (table("car.glb"), r"v.toml:2:9: .*no file car.glb"),
        (table("a.obj") | {"a.obj": "v 0 0 0\nf 1 2 3"}, r"a.obj:2: there is no vertex '2'"),
        (table("a.obj") | {"a.obj": "v 0 0 0\nv 1 0 0\nv 0 0 1\nf 1 2 3"}, r"a.obj: is flat"),
        (table("a.obj") | {"a.obj": "v 0 0 0"}, r"a.obj: has no faces"),
        (table("a.glb") | {"a.glb": BALL}, r"a.glb: .*faces; a vehicle may have 6,000"),
        (table("a.glb") | {"a.glb": BALLS}, r"has 10,240 triangles; a vehicle may have 6,000"),
        (table("van", "[7, 2, 2]"), r"v.toml:3:10: .*7 m long.*must fit a garage"),
        (table("van", "[5, 2, 2.5]"), r"2.5 m high.*must fit a garage"),
        (table("van", more="seats_m = [[0, 3, 1]]"), r"v.toml:4:11: .*outside size_m"),
    ],
)
def test_a_mistake_is_told_with_its_place_and_its_cause(make_pack, files, message):
    with pytest.raises(PackError, match=message):
        load_design([make_pack(files)])


def test_a_model_that_faces_sideways_gets_a_warning(make_pack):
    file = {"a.glb": trimesh.creation.box((4, 1.5, 1.8)).export(file_type="glb")}
    (warning,) = check_mod(Pack.at(make_pack(file | table("a.glb"))), [], lambda _: False).warnings
    assert "a.glb: is wider than it is long" in warning


def test_a_copy_keeps_its_shape_and_may_move_the_seats(make_pack):
    text = '[vehicles.ambulance]\nlike = "van"\nseats_m = [[0.4, 1, 0.9]]'
    kind = kind_in(make_pack({"v.toml": text}))
    assert (kind.model, seats_of(kind)) == ("van", ((0.4, 1, 0.9),))


@pytest.mark.parametrize("pack", ["roman", "old-town", "venice"])
def test_a_city_without_engines_has_no_cars(pack):
    kinds = load_design([pack]).traffic.vehicles
    assert kinds
    assert all(one.model.endswith("cart") or one.service == Service.BOAT for one in kinds)
