"""The skyline, and changes of detail."""

import dataclasses

import numpy as np
import pytest

from content.design import load_design
from engine.city import City
from engine.core.mesh import Pass
from engine.core.structs import table
from engine.meshing.skyline import LEVELS, SkylineMesher
from engine.meshing.tiles import WHOLE, TileKey
from engine.render.fades import FADE_S, changes
from engine.sim.position import Position
from game.core.quality import QUALITIES
from tests.game.test_pictures import changed_share
from tests.game.views import picture, pixels, viewer_of


def points(tile):
    vertices = np.concatenate([table(part.vertices) for part in tile.mesh])
    return np.column_stack([vertices[axis] for axis in "xyz"])


def test_the_skyline_s_towers_are_the_real_ones(city):
    key = TileKey(LEVELS[0], 0, 0)
    real = [city.mesher.tile(key.child(quadrant)) for quadrant in range(4)]
    shifts = [(one.origin - key.origin) / 100 for one in real]
    exact = [
        points(one) + np.array([at.real, at.imag, 0]) for one, at in zip(real, shifts, strict=True)
    ]
    exact, rough = np.concatenate(exact), points(SkylineMesher(city.mesher).tile(key))
    assert len(rough) < len(exact) / 3
    tops = exact[np.argsort(exact[:, 2])[-200:]]
    assert tops[:, 2].min() > 100
    assert np.abs(tops[:, None] - rough).max(axis=2).min(axis=1).max() < 0.01


@pytest.mark.parametrize("pack", ["metropolis", "venice"])
def test_a_skyline_tile_is_whole_and_the_same_whatever_was_made_before(pack):
    city, key = City(7, load_design([pack])), TileKey(LEVELS[1], -3, 2)
    first, mesher = SkylineMesher(city.mesher).tile(key), SkylineMesher(city.mesher)
    mesher.tile(TileKey(LEVELS[0], 5, 5))
    assert np.array_equal(points(first), points(mesher.tile(key)))
    ground = table(first.mesh[Pass.PLAIN].vertices)
    ground = ground[ground["material"] == 0]
    assert len(ground) >= 17 * 17
    assert ground["colour"][:, :3].max(axis=1).min() > 0  # every node was in some quarter
    assert (np.diff(first.index_starts[Pass.FACADE]) > 0).all()


def test_a_view_distance_shortens_the_tiles_or_adds_a_skyline():
    high, low = QUALITIES["high"], QUALITIES["low"]
    assert high.seeing(None).skyline_m == 10_000
    assert (high.seeing(700).reaches_m, high.seeing(700).skyline_m) == ((260, 700, 700, 700), 0)
    assert low.seeing(4000) == dataclasses.replace(low, skyline_m=4000)


@pytest.mark.slow
def test_the_fog_draws_back_as_the_skyline_arrives_and_the_near_city_is_unchanged(city):
    eye = Position.at(-300_000j, 300.0)
    with viewer_of(city) as viewer:
        short = picture(viewer, eye, 0.0, -15.0)
    with viewer_of(city, skyline_m=4000) as viewer:
        assert viewer.view_distance_m == 1000
        far = picture(viewer, eye, 0.0, -15.0)
        assert viewer.view_distance_m == 4000
        viewer.update(viewer.view(eye.moved(50_000 + 0j), 0.0, -15.0), 0.01)
        assert viewer.view_distance_m == 1000
    distant = slice(85, 125)
    assert np.abs(np.diff(short[distant], axis=1)).max() < 4
    assert np.abs(np.diff(far[distant], axis=1)).mean() > 3
    assert changed_share(short[230:, 150:330], far[230:, 150:330]) < 0.01


def test_only_what_takes_the_place_of_something_seen_fades_in():
    parent, unseen = TileKey(2, 0, 0), TileKey(2, 1, 0)
    child, grandchild = parent.child(3), parent.child(3).child(0)
    coarse = {parent: WHOLE, unseen: WHOLE}
    fine = {
        parent: 0b0111,
        child: 0b1110,
        grandchild: WHOLE,
        unseen: 0b1110,
        unseen.child(0): WHOLE,
    }
    replacing = {child: 0b1110, grandchild: WHOLE}
    assert changes(coarse, {parent: WHOLE}, fine) == ({parent: 0b1000}, replacing)
    assert changes(fine, {child: 0b0010, grandchild: 0b0001}, coarse) == (
        replacing,
        {parent: 0b1000},
    )
    assert changes(coarse, {parent: 0b0001}, fine) == ({}, {})


@pytest.mark.slow
def test_finer_tiles_fade_in_and_leave_no_pixel_uncovered(city):
    eye, frames = Position.at(-300_000j, 25.0), []
    with viewer_of(city, "medium", reaches_m=(100, 200, 400), skyline_m=0, samples=0) as viewer:
        viewer.scene.lighting.set_time(23.0)  # no shadows, which change at once
        picture(viewer, eye, 0.0, -25.0)
        viewer.load(viewer.view(eye, 0.0, -25.0, 500j))  # too fast for any detail
        viewer.street_life.movers.root.hide()
        viewer.trees.instances.root.hide()
        before = pixels(viewer.display)
        for elapsed_s in (FADE_S / 100, FADE_S / 2, FADE_S):
            viewer.update(viewer.view(eye, 0.0, -25.0), elapsed_s)
            frames.append(pixels(viewer.display))
    start, middle, after = frames
    whole = changed_share(before, after)
    assert whole > 0.02
    assert changed_share(before, start) < whole / 4
    assert 0.3 < changed_share(before, middle) / whole < 0.7
    is_neither = np.minimum(*(np.abs(middle - one).max(axis=2) for one in (start, after))) > 24
    assert is_neither.mean() < whole / 20
