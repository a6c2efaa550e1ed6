"""Packs that set every number of the layout, so that tests do not follow the default pack."""

import functools
import json
import random

from content import schema
from content.design import load_design
from content.packs import PackStack

PATTERNS = ("organic", "grid", "radial", "suburban")
LAND = {
    "ground_level_m": 0,
    "relief_m": 40,
    "hill_m": 900,
    "zone_m": 900,
    "intensity_scale_m": 2500,
    "origin_intensity": 0.5,
    "avenue_spacing_m": 420,
    "flow_scale_m": 2000,
    "flow_warp": 0.4,
    "zone_turn_deg": 12,
    "naming_cell_m": 2000,
    "name_bend_deg": 35,
    "lot_radius_m": 40,
}
MAIN_STREETS = {
    "cell_m": 700,
    "width_m": 14,
    "pavement_m": 4,
    "edge_margin_m": 30,
    "clearance_m": 55,
    "min_angle_deg": 50,
    "interface_gap_m": 90,
    "crossing_angle_deg": 25,
    "junction_spacing_m": 70,
    "segment_m": 120,
    "mouth_spacing_m": 40,
    "bend_cost": 8,
    "off_axis_cost": 1.5,
    "off_avenue_cost": 2.5,
    "join_cost": 5,
}
DISTRICT = {
    "intensity": [0, 1],
    "weight": 1,
    "block_length_m": 115,
    "block_width_m": 75,
    "block_variety": 0,
    "width_variety_share": 1,
    "blocks_along": 3,
    "blocks_across": 5,
    "main_km_per_km2": 3.5,
    "tortuosity": 1.004,
    "street_width_m": 7,
    "pavement_m": 2.5,
    "clearance_m": 30,
    "warp": 0.4,
    "warp_blocks": 1.5,
    "missing_share": 0.05,
    "missing_clumping": 0,
    "cul_de_sac_share": 0,
    "infill_m": 0,
    "infill_variety": 0,
    "lot_width_m": 24,
    "lot_depth_m": 24,
    "lot_variety": 0.4,
    "min_lot_m": 8,
    "park_quarter_share": 0.03,
    "park_share": 0.05,
    "square_share": 0.03,
    "parking_share": 0.03,
    "canal_share": 0.3,
    "lake_share": 0.8,
}
DISTRICTS = {pattern: DISTRICT | {"pattern": pattern} for pattern in PATTERNS}
DISTRICTS["suburban"] |= {"missing_share": 0.2, "cul_de_sac_share": 0.9}
LANDMARK = {
    "rules": "test_boxes.cga",
    "start": "Lot",
    "size_m": [110, 70],
    "spacing_m": 1100,
    "names": ["{} Hall"],
}
_LOOK = {
    **dict.fromkeys(("road", "pavement", "ground", "park_ground", "square_ground"), "test_ground"),
    "rules": "test_boxes.cga",
    "street_names": ["{} Lane", "{} Row"],
    "place_names": ["{} End"],
}


def town(folder, districts=DISTRICTS, land=LAND, main_streets=MAIN_STREETS, landmark=LANDMARK):
    """Write a pack whose districts replace the default ones, and load it."""
    tables = {
        "land": land,
        "main_streets": main_streets,
        "materials.test_ground": {},
        "landmarks.test_hall": landmark,
        "names": {
            "street_stems": [f"S{number}" for number in range(500)],
            "place_stems": [f"P{number}" for number in range(500)],
            "main_streets": ["{} Avenue"],
            "canals": ["{} Canal"],
        },
        **{f"districts.{name}": {"weight": 0} for name in PackStack().settings.districts},
        **{f"districts.test_{name}": keys | _LOOK for name, keys in districts.items()},
    }
    lines = []
    for name, keys in tables.items():
        lines += [f"[{name}]", *(f"{key} = {json.dumps(value)}" for key, value in keys.items())]
    folder.mkdir(exist_ok=True)
    manifest = 'format = 1\nname = "town"\nversion = "1"\nreplaces = ["landmarks"]'
    (folder / "pack.toml").write_text(manifest)
    (folder / "town.toml").write_text("\n".join(lines))
    (folder / "test_boxes.cga").write_text("Lot --> extrude(10)")
    return load_design([folder])


@functools.cache
def limits(model, key):
    """The lowest and the highest value that the schema allows."""
    bounds = model.model_json_schema()["properties"][key]
    return bounds["minimum"], bounds["maximum"]


def extreme_town(folder, number):
    """Each number at its lowest, its highest or its usual value, as far as the schema allows."""
    draw = random.Random(number)

    def pushed(model, usual):
        while True:
            keys = {
                key: draw.choice((*limits(model, key), value)) if key not in _KEPT else value
                for key, value in usual.items()
            }
            try:
                model.model_validate(_OTHER_KEYS[model] | keys)
            except ValueError:
                continue
            return keys

    districts = {name: pushed(schema.District, keys) for name, keys in DISTRICTS.items()}
    main_streets = pushed(schema.MainStreets, MAIN_STREETS)
    for keys in districts.values():
        # Its limits both mean next to no infill, so try the finest as well.
        keys["infill_m"] = draw.choice((keys["infill_m"], 1, 60))
        keys["street_width_m"] = min(keys["street_width_m"], main_streets["width_m"])
    return town(folder, districts, pushed(schema.Land, LAND), main_streets)


# These would leave nothing to check.
_KEPT = ("intensity", "weight", "pattern", "park_quarter_share", "park_share", "parking_share")
_OTHER_KEYS = {
    schema.District: _LOOK,
    schema.Land: dict.fromkeys(("water", "quay", "bridge", "terrace"), ""),
    schema.MainStreets: {"road": "", "kerb": "", "furniture_spacing_m": 20},
}
