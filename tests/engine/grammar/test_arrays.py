"""Arrays, `with`, and the functions of lists, colours and files."""

import random

import pytest

from tests.engine.grammar.building import compile_rules, printed, study
from tests.engine.grammar.test_assets import Files

DEFINITIONS = """
const a = [10, 20, 30]
const grid = [1, 2, 3; 4, 5, 6]
const words = ["x", "y"]
hypotenuse(x, y) with (xx := x * x  yy := y * y, both := xx + yy) = sqrt(both)
attr twice with (once := 21) = once + once
"""


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("7 + +2 - -1", "10"),
        ("1 < 2 == true", "true"),
        ("a", "(3)[10,20,30]"),
        ("a[1] + size(a)", "23"),
        ("a[3] + a[-1]", "0"),
        ('"<" + words[2] + ">"', "<>"),
        ("a[[2, 0]]", "(2)[30,10]"),
        ("a[1 : 2]", "(2)[20,30]"),
        ("a[a .> 10 .&& a .!= 30]", "(1)[20]"),
        ("a[.!(a .>= 20)]", "(1)[10]"),
        ("[a, 5, [0 : 0.5 : 1]]", "(7)[10,20,30,5,0,0.5,1]"),
        ("[3 : -1 : 1]", "(3)[3,2,1]"),
        ("size([3 : 1])", "0"),
        ("a .* 2 .- [1, 2, 3]", "(3)[19,38,57]"),
        (".-a", "(3)[-10,-20,-30]"),
        ('words .+ "!"', "(2)[x!,y!]"),
        ("a == [10, 20, 30] && a != [10, 20]", "true"),
        ("[grid[1, 0], grid[0, 3], nRows(grid), nColumns(grid)]", "(4)[4,0,2,3]"),
        ("grid[0 : 1, 2]", "(2)[3,6]"),
        ("[sum([1 : 1000]), min(a), max(a)]", "(3)[500500,10,30]"),
        ("[findFirst([1, 2, 1], 1), findLast([1, 2, 1], 1), index(a, 5)]", "(3)[0,2,-1]"),
        ("setElems(a, 1, 7)", "(3)[10,7,30]"),
        ("setElems(a, [0, 2, 1], [1, 2, 3])", "(3)[1,3,2]"),
        ('floatArray(splitString("1.5,2,-3", ","))', "(3)[1.5,2,-3]"),
        ('[stringArray(), "a"]', "(1)[a]"),
        ('listFromArray(listToArray("a;b;c"))', "a;b;c;"),
        ('listRange("a;b;c;d;", 1, 3)', "b;c;"),
        ('[listIndex("a;b;", "b"), listCount("a;b;a;", "a")]', "(2)[1,2]"),
        ('listRemove("a;b;a;", "a") + listClean("c;;d;")', "b;c;d;"),
        (
            'listRetainAll("oak;elm;cork oak;", "oak") + listRemoveAll("oak;elm;", "oak")',
            "oak;cork oak;elm;",
        ),
        ('getRange("u_f007_t3", "f", "_t")', "007"),
        (
            'fileDirectory("a/b/c.d.jpg") + fileBasename("a/b/c.d.jpg") + fileExtension("c.png")',
            "a/b/c.dpng",
        ),
        ('isnan(float("tall")) && !isnan(float("3")) && !isinf(9)', "true"),
        ("hypotenuse(3, 4) + twice", "47"),
        (
            '[colorHexToH("#3366cc") * 360, colorHexToS("#3366cc"), colorHexToV("#3366cc")]',
            "(3)[220,0.75,0.8]",
        ),
        (
            '[colorHexToH("#ff0080") > 0.9, colorHexToH("#00ff00") * 3, colorHexToH("#777777")]',
            "(3)[1,1,0]",
        ),
        ('colorRGBOToHex(1, 0, 0, 0.2) + colorHexToO("#ff000033")', "#FF0000330.2"),
        ('colorRamp("yellowToRed", 0) + colorRamp("greenToRed", 0.5)', "#FFFF00#FFFF00"),
        ('colorRamp("whiteToBlack", 2)', "#000000"),
    ],
)
def test_value(expression, expected):
    assert printed(expression, definitions=DEFINITIONS) == [expected]


@pytest.mark.parametrize("seed", range(5))
def test_sorting_and_masks_agree_with_python(seed):
    numbers = random.Random(seed).choices(range(20), k=40)
    order = sorted(range(40), key=numbers.__getitem__)
    odd = [number for number in numbers if number % 2]
    found = printed("[sortIndices(a), a[a .% 2 .== 1]]", definitions=f"const a = {numbers}")
    assert found == [f"({40 + len(odd)})[{','.join(map(str, order + odd))}]"]


def test_a_rules_locals_are_worked_out_once_and_reach_its_branches():
    rules = "Lot with (n := rand(9), width := scope.sx) --> split(x) { ~1: print(n) print(width) }*"
    shown = study(rules).printed
    assert (len(shown), len(set(shown)), "20" in shown) == (40, 2, True)


@pytest.mark.parametrize(
    ("operations", "expression", "expected"),
    [
        ("", 'fileSearch("walls/*.png")', "walls/w1.png;walls/w2.png;"),
        ("", 'fileSearch(folder + "W?.*")', "walls/w1.png;walls/w2.png;"),
        ("", 'fileSearch("/Town/assets/walls/*2.png")', "/town/assets/walls/w2.png;"),
        ("", 'fileRandom(folder + "*2*")', "walls/w2.png"),
        ("s(6, 2, 0)", 'imageBestRatio("walls/*", "xy")', "walls/w1.png"),
        ("s(6, 2, 0)", 'imageBestRatio("walls/*", "yx")', "walls/w2.png"),
        (
            "s(1, 2, 0)",
            'imagesSortRatio(fileSearch("walls/*"), "xy", 0)',
            "walls/w2.png;walls/w1.png;",
        ),
        ("", '[imageInfo("walls/w2.png", sx), imageInfo("walls/w2.png", sy)]', "(2)[100,300]"),
        ("", '[assetInfo("spike.obj", sz), assetInfo("spike.obj", tx)]', "(2)[4,1]"),
        (
            "s(2, 3, 4.5)",
            'assetFitSize("spi*", "xyz", 1) + assetBestRatio("spi*", "xz")',
            "spike.objspike.obj",
        ),
        ("s(2, 3, 9)", 'assetFitSize("spi*", "xyz", 1)', "spi*"),
    ],
)
def test_questions_about_files(operations, expression, expected):
    rules = f'const folder = "walls/"\nLot --> {operations} print({expression})'
    assert study(compile_rules(rules, Files())).printed == [expected]
