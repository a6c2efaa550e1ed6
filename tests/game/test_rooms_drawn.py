"""Rooms on the screen."""

import numpy as np
import pytest

from engine.interiors.openings import Use
from engine.interiors.viewpoints import largest_room, view_into
from engine.navigation.geometry import heading_of
from engine.sim.indoors import in_world
from tests.engine.interiors.walking import random_interiors
from tests.game.test_pictures import changed_share
from tests.game.views import picture, pixels, viewer_of


@pytest.fixture(scope="module")
def shop(city):
    def has_display(interior):
        gaps = (one for own in interior.plan(0).gaps for one in own)
        return any(one.opening and one.opening.use == Use.DISPLAY for one in gaps)

    return next(filter(has_display, random_interiors(city, 80, spread_cm=60_000)))


def look(viewer, shell, at, way, floor_m=0.0):
    return picture(viewer, in_world(shell, at, floor_m + 1.65), heading_of(way * shell.axis))


def test_a_near_shop_shows_its_room_and_its_door_opens_for_one_who_comes(city, shop):
    shell, door = shop.shell, shop.plan(0).outer_doors[0]
    with viewer_of(city) as viewer:
        shut = look(viewer, shell, door.at - 2 * door.inwards, door.inwards)
        assert any(one.room.tenant >= 0 for one in viewer.rooms.shown())
        viewer.rooms.show((), viewer.view(in_world(shell, door.at, 1.65), 0, 0), 1.0)
        assert changed_share(shut, pixels(viewer.display)) > 0.2
        viewer.rooms.bodies = [in_world(shell, door.at - door.inwards, 0.0)]
        assert (
            changed_share(shut, look(viewer, shell, door.at - 2 * door.inwards, door.inwards))
            > 0.005
        )
        look(viewer, shell, door.at - 15 * door.inwards + 15j * door.inwards, door.inwards)
        assert not any(
            one.floor.shell.key == shell.key
            for one in viewer.rooms.shown()
            if not viewer.rooms.open_share(one.floor, 0)
        )


def test_a_room_is_lit_at_night_and_its_walls_hide_no_city_that_could_be_seen(
    city, shop, monkeypatch
):
    floor = shop.floor(1)
    at, way = view_into(floor, largest_room(floor))
    with viewer_of(city) as viewer:

        def all_round():
            return np.concatenate(
                [
                    look(viewer, shop.shell, at, way * 1j**k, floor.plan.storey.floor_m)
                    for k in range(4)
                ]
            )

        culled = all_round()
        monkeypatch.setattr(viewer.rooms, "enclosure", lambda _: None)
        assert changed_share(culled, all_round()) < 0.001
        viewer.scene.lighting.set_time(23.0)
        assert 0.6 * culled.mean() < all_round().mean() < 1.1 * culled.mean()


def test_a_floor_that_no_building_has_is_refused(everstreet, tmp_path):
    status, _, errors = everstreet(
        "shot", tmp_path / "a.png", "--inside=900", "--pack=garden-suburb", "--size=64x36"
    )
    assert (status, "has a floor 900" in errors) == (2, True)
