"""No pack makes a triangle's main streets take long."""

import numpy as np

from engine.city import City
from engine.core.structs import workspace
from engine.world.candidates import Fragment
from engine.world.layout import triangles_of
from engine.world.main_streets import Segments, lay_main_streets
from engine.world.tessellation import Fan, find_fan
from tests.engine.world.towns import DISTRICTS, MAIN_STREETS, town


def efforts(design, cells):
    rules, fan, fragment = City(1, design).layout.rules, Fan.new(), workspace(Fragment)
    for cell in range(cells):
        find_fan(rules, 3 * cell, -cell, fan)
        for corners in triangles_of(fan):
            lay_main_streets(rules, np.array(corners), fragment, workspace(Segments))
            yield fragment.search.effort


def test_the_default_city_is_never_hurried(design):
    assert max(efforts(design, 40)) < 4_000_000


def test_a_search_among_thousands_of_candidates_is_cut_off(tmp_path):
    grid = DISTRICTS["grid"] | {"block_length_m": 45, "block_width_m": 45}
    main = {"clearance_m": 120, "crossing_angle_deg": 70, "segment_m": 300, "bend_cost": 1000}
    design = town(tmp_path / "town", DISTRICTS | {"grid": grid}, main_streets=MAIN_STREETS | main)
    assert 8_000_000 < max(efforts(design, 6)) < 16_000_000
