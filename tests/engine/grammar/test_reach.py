"""Only what a start rule reaches can stop a file; and what stands in for what is missing."""

import pytest

from engine.grammar.compiler import RuleBook
from engine.grammar.syntax import RuleError
from tests.engine.grammar.building import MATERIALS, book_of, build, compile_rules, near, study
from tests.engine.grammar.test_assets import Files

BOX_M2 = 200 + 60 * 9


@pytest.mark.parametrize(
    ("rest", "cause"),
    [
        ("Other --> footprint", "'footprint' is a CGA operation that is not supported"),
        ("Other --> extrude(hieght)", "unknown attribute or function 'hieght'"),
        ("Other --> union { A | B }", "'union' is CGA that is not supported"),
        ('import gone: "gone.cga" Other --> gone.A', "there is no file gone.cga"),
    ],
)
def test_a_mistake_stops_only_the_rules_that_reach_it(rest, cause):
    book = compile_rules(f"Lot --> extrude(9)\n{rest}\nThird --> Other")
    (warning,) = study(book).warnings
    assert warning.startswith("main.cga:2:")
    assert cause in warning
    for start in ("Other", "Third"):
        with pytest.raises(RuleError, match=cause):
            book.start_address("main.cga", start)
    assert build(book).area == near(BOX_M2)


def test_what_is_not_reached_loads_no_file_and_takes_no_room():
    consts = " ".join(f'const c{k} = "missing{k}.png"' for k in range(600))
    imports = " ".join(f'import m{k}: "many.cga" (h = {k})' for k in range(10))
    book = book_of(
        {"main.cga": f"{imports} Lot --> extrude(m9.h)", "many.cga": f"attr h = 1 {consts}"}
    )
    assert (build(book).area, book.warnings) == (near(BOX_M2), [])


@pytest.mark.parametrize(
    ("rules", "warning"),
    [
        ("Lot --> extrude(9) Shed\nShed(n) --> NIL", "no rule 'Shed' has 0 parameters"),
        ("Lot --> extrude(9) Shed(1)", "no rule 'Shed', so its shape is drawn"),
        ('Lot --> extrude(9) i("bultin:cube")', "is not a model, so a stand-in is used"),
        ('import a: "a.cga" (h = 1) Lot --> extrude(9)', "a.cga has no attribute 'h'"),
        (
            'import a: "/ESRI.lib/X.cga" (h = 8) Lot --> set(a.z, 1) extrude(a.h + a.y) a.R',
            "comes with CityEngine, so a stand-in is used",
        ),
    ],
)
def test_what_cityengine_lets_pass_is_a_warning(rules, warning):
    book = compile_rules(rules, a="")
    assert [warning in one for one in book.warnings] == [True]
    assert build(book).area == near(BOX_M2)


@pytest.mark.parametrize(
    ("file", "operations", "height"),
    [
        ("Plants/Plant_Loader", "a.Generate", 10),
        ("Buildings/Building_From_Footprint", "a.Generate", 10),
        ("Facades/Facade_Textures", "extrude(10) comp(f) { side: a.Generate }", 10),
        ("Roofs/Roof_Textures", "t(0, 10, 0) a.Generate", 10),
    ],
)
def test_the_stand_ins_for_esris_library_build_something_like_it(file, operations, height):
    rules = f'import a: "/ESRI.lib/rules/{file}.cga" (Height = 10)\nLot --> {operations}'
    made = build(rules)
    assert made.bounds[5] == near(height)
    assert len(made.painted((255, 255, 255))) == 0


@pytest.mark.parametrize("path", ["Town/rules/kit.cga", "/Town/rules/kit.cga", "kit.cga"])
def test_an_import_may_begin_with_the_projects_folder(path):
    files = {
        "main.cga": f'import kit: "{path}" Lot --> kit.Box',
        "rules/kit.cga": "Box --> extrude(9)",
    }
    assert build(book_of(files)).area == near(BOX_M2)


def test_an_import_may_name_a_style_and_replace_an_extension():
    main = 'import a (Tall): "a.cga" (Top --> extrude(9)) Lot --> a.Start'
    book = compile_rules(main, a="start Start --> Top\nextension Top --> NIL")
    assert build(book).area == near(BOX_M2)


def test_a_rule_keeps_a_name_that_is_also_an_operations():
    assert build(
        "Lot --> scatter(9)\nscatter(h) --> label(h)\nlabel(h) --> extrude(h)"
    ).area == near(BOX_M2)


@pytest.mark.parametrize("name", ['"walls/w1.png"', '"walls/w" + 1 + ".png"'])
def test_one_name_means_each_packs_own_file(name):
    class OwnFiles(Files):
        def image(self, path):
            return MATERIALS["windows" if path.startswith("second|") else "brick"]

    def locate(path, referrer):
        return f"second|{path}" if "b.cga" in (path, referrer.partition("|")[2]) else path

    wall = f"Wall --> texture({name})"
    files = {"main.cga": f'import b: "b.cga" Lot --> Wall b.Wall {wall}', "second|b.cga": wall}
    book = RuleBook(lambda key: (key, files[key]), MATERIALS, OwnFiles(), locate)
    materials = build(book).vertices["material"][:, 0]
    assert sorted(materials) == [MATERIALS["brick"]] * 2 + [MATERIALS["windows"]] * 2
