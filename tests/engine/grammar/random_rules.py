"""Seeded rule files that use every operation with wild arguments, and a run of many of them."""

import json
import random
import re
import sys
from collections import Counter

import numpy as np

from engine.grammar.compiling import names
from engine.grammar.state import CITY_BUDGET, MAX_REACH_M, Fault
from tests.engine.grammar.building import LOT, TRIANGLE, compile_rules, run
from tests.engine.grammar.test_assets import Files

# N is a number, S a size, T a text, C a count, A an array, B a branch, F a selector, W a wing.
OPERATIONS = """
extrude(N); extrude(N); extrude(world.up, N); taper(N); offset(N); offset(N, inside)
offset(N, border); envelope(normal, N, N, N); envelope(world.up, N, N, N, N, N, N, N, N, N)
roofGable(N, N, N); roofGable(byHeight, N, N, N, true, N); roofHip(N); roofHip(N, N)
roofShed(N, N); roofPyramid(N); i(T); i("spike.obj", zUp, keepSizeAlignPosition); primitiveQuad()
primitiveDisk(C, N); primitiveCube(); primitiveCube(N, N, N); primitiveCylinder(C)
primitiveCone(C, N, N); primitiveSphere(C, C); reverseNormals; convexify; trim
t(N, 'N, N); s('N, N, N); r(N, N, N); r(scopeCenter, N, N, N); translate(abs, world, N, N, N)
rotate(abs, pivot, N, N, N); center(xyz); mirror(p(0.5), p(0.5), N); rotateScope(N, N, N)
alignScopeToAxes(); alignScopeToAxes(y); alignScopeToGeometry(yUp, N, N)
alignScopeToGeometry(zUp, any, world.lowest); color(N, N, N); texture(T); resetMaterial
tileUV(0, S, S); setupProjection(0, scope.xy, S, S, N, N, N); projectUV(0); translateUV(0, N, N)
scaleUV(0, N, N); rotateUV(0, N); set(a, N); set(seedian, N); set(trim.horizontal, true)
report(T, N); print(T); [ B ]; roofRidge(N); roofRidge(byHeight, N); innerRect; deleteHoles
setPivot(yzx, N); mirrorScope(p(0.5), N, N); setNormals(soft); softenNormals(N); label(T)
normalizeUV(0, uv, separatePerFace); normalizeUV(0, v, collectiveAllFaces); extrude(x, N)
text(T); entrance(N); showGoods(N); print(place.name(N))
offsetUV(0, N, N); set(material.opacity, N); set(scope.ry, N); print(A); s(A[N], N, size(A))
"""
DIVISIONS = """
split(x) { S: B | S: B }; split(y) { S: B }*; split(z) { S: B | { S: B | S: B }* | S: B }
comp(f) { F: B | all: B }; comp(f) { F = B | all = B }; comp(e) { F: B | all = B }
comp(e) { ridge: B | eave: B | hip = B }; comp(fe) { F: B }; comp(v) { all: B }
setback(N) { F: B | remainder: B }; setback(N) { all = B }; shapeL(N, N) { W: B }
shapeU(N, N, N) { shape: B | remainder: B }; shapeO(N, N, N, N) { W: B }
split(x, noAdjust) { S: B }*; split(u, unitSpace, 0) { S: B | S: B }; split(v, uvSpace, 0) { S: B }*
splitArea(x) { S: B | S: B }; setback(A) { F: B | remainder: B }; setbackPerEdge(N) { all: B }
innerRectangle(edge) { W: B }; innerRectangle(scope) { shape: B | remainder = B }
scatter(surface, C, uniform) { B }; scatter(volume, C, gaussian, top, 'N) { B }
comp(f) { F || !F: B | (N): B }; comp(e) { geometry.area < N: B | sel(T) = B }
comp(f) { touches() || inside(intra, T): B | overlaps(): B | all: B }
"""
USUAL = ["0.3", "1", "2", "3", "5", "10", "30", "45", "-1", "-2", "rand(-3, 9)", "a"]
WILD = ["0", "1e-7", "1e-300", "90", "-90", "4999", "1e9", "-1e12", *names.QUERIES]
WILD += ["pow(N, N)", "exp(N)", "ln(N)", "atan2(N, N)", "N / N", "N % N", "find(T, T, N)", "f(N)"]
WILD += ["float(T)", "geometry.isRectangular(N)", "geometry.area(F)", "geometry.angle(azimuth)"]
WILD += ["A[N]", "A[N, N]", "sum(A)", "geometry.dv(0, unitSpace)", "minimumDistance(all, T)"]
WILD += ["convert(y, scope, world, orient, N, N, N)", "assetInfo(T, sx)", "colorHexToH(T)"]
WILD.remove("comp.sel")
WILD.remove("material.colormap")
ARRAYS = ["[N, N, N]", "[N : N]", "[N, N; N, N]", "comp(fe) { F: N }", "comp(f) { all: N }"]
ARRAYS += ["[A, N]", "A .* N", "A[A .> N]", "A[A]", "sortIndices(A)"]
TEXTS = ['"spike.obj"', '"builtin:cube"', "comp.sel", "str(N)", '"walls/w" + N + ".png"']
TEXTS += ['imageBestRatio("walls/*", "xy")']
TEXTS += ["substring(T, N, N)", "listItem(T, N)", "replace(T, T, T)", "colorRGBToHex(N, N, N)"]
SELECTORS = ["all", "side", "top", "bottom", "front", "aslant", "street.front", "inside"]
ROUND = tuple(9 * np.exp(2j * np.pi * np.arange(24) / 24))
LOTS = (LOT, TRIANGLE, ROUND, (0, 30, 30 + 0.01j, 0.01j), (0, 5, 10, 10 + 9j, 10 + 9j, 9j))


def forms(listing):
    return [form.strip() for form in listing.strip().replace("\n", ";").split(";")]


class Writer:
    def __init__(self, seed):
        self.dice = random.Random(seed)
        self.wildness = self.dice.choice([0, 0.05, 0.3])

    def fill(self, form, depth):
        return re.sub(r"\b[NSTCABFW]\b", lambda found: self.part(found[0], depth + 1), form)

    def part(self, kind, depth):
        pick = self.dice.choice
        if kind == "B":
            return self.branch(depth)
        is_wild = depth < 8 and self.dice.random() < self.wildness
        options = {
            "N": WILD if is_wild else USUAL,
            "S": ["N", "~N", "'0.3"],
            "T": TEXTS if depth < 6 else TEXTS[:3],
            "A": [f"({one})" for one in (ARRAYS if depth < 6 else ARRAYS[:3])],
            "C": ["3", "4", "7", "16", "64"],
            "F": SELECTORS,
            "W": ["shape", "shape", "remainder"],
        }
        return self.fill(pick(options[kind]), depth)

    def branch(self, depth):
        steps = self.dice.choices(forms(OPERATIONS), k=self.dice.randrange(4) * (depth < 6))
        endings = forms(DIVISIONS) if self.dice.random() > depth / 4 else ["X."] * 30 + ["Lot"]
        return self.fill(" ".join([*steps, self.dice.choice(endings)]), depth)


def rules_of(seed):
    return f"attr a = 4\nf(x) = case x < 1: x else: f(x - 1)\nLot --> {Writer(seed).branch(0)}"


def outcome(seed):
    book = compile_rules(rules_of(seed), Files())
    building = run(book, lot=LOTS[seed % len(LOTS)], is_study=False, simplification=seed % 7 % 5)
    assert len(building) <= CITY_BUDGET.triangles
    assert (np.abs(building.points) <= MAX_REACH_M).all()
    assert np.isfinite([building.vertices["u"], building.vertices["v"]]).all()
    return Fault(building.plots["fault"][0]).name if building.warnings else min(len(building), 1)


def notices_a_bad_index():
    book = compile_rules('Lot --> texture("brick")')
    book.program.texts["meaning"]["material"] = 1 << 20
    try:
        run(book)
    except IndexError:
        return True
    return False


if __name__ == "__main__":
    outcomes = Counter()
    for seed in range(*map(int, sys.argv[1:])):
        print(seed, file=sys.stderr)  # the last one is what crashed
        outcomes[outcome(seed)] += 1
    print(json.dumps({**outcomes, "checks_bounds": notices_a_bad_index()}))
