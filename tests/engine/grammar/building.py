"""Running rule text through the real kernel, and measuring what comes out.

The mesh has x east, y north and z up. The usual lot is 20 m by 10 m, from the origin to the
north-east, with the street to the south. So its scope has x east, y up and z south.
"""

from dataclasses import dataclass

import numpy as np
from pytest import approx

from engine.building import build as build_alone
from engine.core.mesh import MeshBuilder, Palette, Pass, clear_mesh, take_mesh
from engine.core.structs import workspace
from engine.grammar.compiler import RuleBook
from engine.grammar.machine import run_rules
from engine.grammar.program import Selector
from engine.grammar.state import Machine, Plot, PlotCorner

LOT = (0, 20, 20 + 10j, 10j)
TRIANGLE = (0, 12, 9j)  # its sides are 12, 15 and 9, its area 54 and its inradius 3
RED, GREEN, BLUE, WHITE = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 255)
MATERIALS = {"": 0, "brick": 1, "windows": 2}
_PAINTS = "\nRed --> color(1, 0, 0)\nGreen --> color(0, 1, 0)\nBlue --> color(0, 0, 1)\n"
_ROLES = (Selector.STREET_FRONT, Selector.STREET_SIDE, Selector.STREET_BACK)


def near(expected):
    """Vertices are single floats."""
    return approx(np.array(expected, float), rel=1e-5, abs=1e-4)


def _palette():
    palette = Palette.new()
    for name, index in MATERIALS.items():
        material = palette.materials[index]
        material.draw_pass = Pass.FACADE if name == "windows" else Pass.PLAIN
        material.colour[:] = (1.0, 0.5, 0.5) if name == "brick" else 1.0
    return palette


@dataclass
class Surface:
    vertices: np.ndarray  # three for each triangle

    def __len__(self):
        return len(self.vertices)

    @property
    def points(self):
        return np.stack([self.vertices[axis] for axis in "xyz"], axis=-1).astype(float)

    @property
    def area_vectors(self):
        a, b, c = self.points.transpose(1, 0, 2)
        return np.cross(b - a, c - a) / 2

    @property
    def area(self):
        return np.sqrt((self.area_vectors**2).sum(axis=1)).sum()

    @property
    def shadow(self):
        """The area, seen from above, of what faces up."""
        return self.area_vectors[:, 2].clip(0).sum()

    @property
    def volume(self):
        """Negative if it is inside out. Fails unless the surface is closed."""
        assert self.area_vectors.sum(axis=0) == approx([0, 0, 0], abs=1e-3), "it has a hole"
        return ((self.points[:, 0] + 7.0) * self.area_vectors).sum() / 3

    @property
    def bounds(self):
        """West, east, south, north, bottom, top."""
        return np.stack([self.points.min(axis=(0, 1)), self.points.max(axis=(0, 1))], 1).ravel()

    @property
    def normals(self):
        return (self.vertices["normal"] - 128.0) / 127.0

    def levels(self, axis):
        return np.unique(self.points[..., "xyz".index(axis)].round(4))

    def painted(self, colour):
        return Surface(self.vertices[(self.vertices["colour"][:, 0, :3] == colour).all(axis=1)])


@dataclass
class Building(Surface):
    plots: np.ndarray
    mesh: tuple
    warnings: list


def compile_rules(text, assets=None, **other_files):
    """main.cga also gets the rules Red, Green and Blue, to tell shapes apart with."""
    others = {f"{name}.cga": rules for name, rules in other_files.items()}
    return book_of({"main.cga": text + _PAINTS, **others}, assets)


def book_of(files, assets=None):
    def read(file):
        if file not in files:
            raise FileNotFoundError(file)
        return file, files[file]

    book = RuleBook(read, MATERIALS, assets)
    book.start_address("main.cga", "Lot")
    return book


def run(rules, lot=LOT, keys=(1,), lod=0, starts=("Lot",), palette=None, **inputs):
    """One lot for each key, all in the same place, taking the start rules in turn."""
    book = compile_rules(rules) if isinstance(rules, str) else rules
    addresses = [book.start_address("main.cga", name) for name in (*starts, "StandBy")]
    *addresses, stand_by = [-1 if address is None else address for address in addresses]
    corners, plots = PlotCorner.rows(len(lot)), Plot.rows(len(keys))
    corners["point"] = lot
    corners["role"] = [_ROLES[k] if k < 3 else Selector.STREET_SIDE for k in range(len(lot))]
    plots["address"], plots["stand_by_address"] = np.resize(addresses, len(keys)), stand_by
    plots["key"], plots["corner_count"] = keys, len(lot)
    for name, number in inputs.items():
        plots[name] = number
    builder, palette = workspace(MeshBuilder), _palette() if palette is None else palette
    clear_mesh(builder)
    run_rules(book.program, palette, plots, corners, lod, workspace(Machine), builder)
    mesh = take_mesh(builder)
    vertices = np.concatenate([part.vertices[part.indices] for part in mesh]).reshape(-1, 3)
    warnings = [book.explain(plot.fault, plot.fault_address) for plot in plots if plot.fault]
    return Building(vertices, plots, mesh, warnings)


def build(rules, **options):
    """Run rules that should not fail."""
    building = run(rules, **options)
    assert building.warnings == []
    return building


def shape(operations, **options):
    return build(f"Lot --> {operations}", **options)


def values(expression, definitions="", **options):
    """An expression's value on each lot, read off the height that it lifts the lot to."""
    building = build(f"{definitions}\nLot --> t(0, ({expression}), 0)", **options)
    return building.points[::2, 0, 2]


def study(rules, lot_m=(20, 10), **options):
    """As `mod build` does it."""
    book = compile_rules(rules) if isinstance(rules, str) else rules
    return build_alone(book, _palette(), "main.cga", lot_m, **options)


def printed(expression, operations="", definitions=""):
    """An expression's value on each shape that the operations hand to `Show`."""
    rules = f"Lot --> {operations or 'Show'}\nShow --> print({expression})\n{definitions}"
    return sorted(study(rules).printed)


def value(expression, definitions="", **options):
    return values(expression, definitions, **options)[0]


def holds(operations, condition, **options):
    """Whether a condition is true of every shape that the operations hand to `Check`."""
    check = f"Check --> case {condition}: Green else: Red"
    same = "same(a, b) = abs(a - b) < 0.0001"
    building = build(f"Lot --> t(0, 1, 0) {operations}\n{check}\n{same}", **options)
    return len(building.painted(GREEN)) > 0 and len(building.painted(RED)) == 0


def sized(x, y, z):
    return f"same(scope.sx, {x}) && same(scope.sy, {y}) && same(scope.sz, {z})"
