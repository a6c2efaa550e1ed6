"""Mistakes that are found when a file is loaded. Each message has a file, a line and a cause."""

import re

import pytest

from engine.grammar.syntax import RuleError
from tests.engine.grammar.building import book_of, build, compile_rules


def refusal(files):
    with pytest.raises(RuleError) as caught:
        book_of(files)
    return str(caught.value)


@pytest.mark.parametrize(
    ("second_line", "cause"),
    [
        ("A --> extrude(3", "ends in the middle"),
        ("A --> extrude(3))", "unexpected ')'"),
        ("A --> [ X", "is a ']' missing?"),
        ("A --> X ?", "unexpected character '?'"),
        ('A --> print("open)', "no closing quote"),
        ("A --> union { X | Y }", "'union' is CGA that is not supported"),
        ("A --> splitAndSetbackPerimeter(0) { 1: 2: X }", "'splitAndSetbackPerimeter' is CGA"),
        ("A --> setbackToArea(9) { all: X }", "'setbackToArea' is a CGA operation that is not"),
        ("A --> comp(f) { uv.top: X }", "'uv.top' is a CGA selector that is not supported"),
        ("A --> scatter(around, 9, uniform) { X. }", "write scatter("),
        ("A --> setPivot(xzy, 1)", "write setPivot("),
        ("A --> t(0, convert(y, scope, city, pos, 0, 0, 0), 0)", "write convert("),
        ("A --> t(0, [1][1, 2, 3], 0)", "at most two indexes"),
        ("A --> t(0, comp(g) { all: 1 }, 0)", "write comp(f | e | fe | v) { selector : value"),
        ("A with (x := 1, x := 2) --> NIL", "'x' is defined twice"),
        ("A --> Extrude(3)", "did you mean 'extrude'?"),
        ("A --> footprint", "'footprint' is a CGA operation that is not supported"),
        ("A --> t(0, getTreeKey, 0)", "'getTreeKey' is a CGA function that is not supported"),
        ("A --> set(hieght, 1) attr height = 1", "did you mean 'height'?"),
        ("A --> set(c, 1) const c = 1", "only an attr can be set"),
        ("A --> " + "[ " * 99 + "X." + " ]" * 99, "brackets may be nested"),
        ("b.Wall --> NIL", "nothing is imported as 'b'"),
        ("A --> case true: X B --> X", "a 'case' needs an 'else'"),
        ("A -> X.", "arrow is written -->"),
        ("A(x) => X.", "arrow is written -->"),
        ("A \N{EM DASH}> X.", "arrow is written -->"),
        ("A ---> X.", "arrow is written -->"),
        ("A: X.", "followed by -->"),
        ("attr a = 40%: 1 30%: 2", "end with else:"),
        ("A --> 40%: X.", "end with else:"),
        ("A --> 40% X. else: Y.", "followed by a colon"),
        ("A --> case true: X. else Y.", "else: with its colon"),
        ("A --> case 1 = 2: X. else: Y.", "compare with =="),
        ("A --> case true and true: X. else: Y.", "write &&"),
        ("A --> if 1 > 2: X. else: Y.", "is written case"),
        ("A --> extrude(3m)", "leave out the unit"),
        ("A --> extrude(3);", "leave out the ;"),
        ("A --> t(1 2, 3)", "is a ',' or a ')' missing?"),
        ("A --> color(#c08060)", 'in quotes: "#c08060"'),
        ("A --> color('#c08060')", "quotes"),
        ("A --> texture('brick')", 'plain "quotes"'),
        ("A --> split(x) { 1: X, 2: Y }", "divided by |"),
        ("attr a: 3", "write attr NAME = VALUE"),
        ("attr a = 2,5", "decimal point"),
        ('import "empty.cga"', "write import NAME:"),
        ("A --> X /* never closed\n\n", "this comment has no end"),
        ("A --> extrud(3)", "did you mean 'extrude'?"),
        ("A --> splt(x) { 1: X. }", "did you mean 'split'?"),
        ("A --> extrude(hieght) attr height = 1", "did you mean 'height'?"),
        ("A(width) --> extrude(widht)", "did you mean 'width'?"),
        ("A --> extrude(scope.sw)", "unknown attribute or function 'scope.sw'"),
        ("A --> comp(f) { frnt: X. }", "did you mean 'front'?"),
        ("A --> comp(f) { remainder: X. }", "'all' takes what is left"),
        ('A --> texture("brik")', "did you mean 'brick'?"),
        ('A --> color("red")', '"red" is not a colour'),
        ("A --> roofHip(30, 0, ture)", "did you mean 'true'?"),
        ("A --> t(1, 2)", "write t(x, y, z)"),
        ("A --> extrude()", "write extrude("),
        ("A --> color(1, 0)", "write color("),
        ("A --> center(w)", "write center("),
        ("A --> offset(1, outside)", "write offset("),
        ("A --> roofPyramid(30, 1)", "write roofPyramid("),
        ("A --> roofHip(byHeight)", "write roofHip("),
        ("A --> tileUV(1, 1)", "write tileUV(set, "),
        ("A --> split(u) { 1: X. }", "write split("),
        ("A --> split(x)", "write split("),
        ("A --> comp(g) { all: X. }", "write comp(f"),
        ("A --> extrude(1) { 1: X. }", "write extrude("),
        ("A --> extrude(pow(1))", "'pow' does not take 1 argument"),
        ("A --> extrude(f(1, 2)) f(x) = x", "'f' does not take 2 arguments"),
        ("A --> extrude(~3)", "~ has no meaning here"),
        ("A --> s(~1, 1, 1)", "~ has no meaning here"),
        ("A --> extrude(1e999)", "numbers may be at most"),
        ("A --> 60%: X. 50%: X. else: X.", "more than 100"),
        ("A --> primitiveCylinder(2)", "from 3 to 64"),
        ("A --> primitiveSphere(8, 1e9)", "from 3 to 64"),
        ("A --> split(x) { { 1: X. }* }*", "a repeat inside a repeat"),
        ("A --> comp(f) { all: X. }*", "only a split can repeat"),
        ("A --> split(x) { " + "1: X. | " * 64 + "1: X. }", "at most 64 parts"),
        ("A(a, b, c, d, e, f, g, h, i, j, k, l, m) --> NIL", "at most 12 parameters"),
        ("A(x, x) --> NIL", "share a name"),
        ("Lot --> NIL", "'Lot' is defined twice"),
        ("attr a = 1 const a = 2", "'a' is defined twice"),
        ('import a: "empty.cga" import a: "empty.cga"', "'a' is defined twice"),
        ('A --> a.B import a: "gone.cga"', "there is no file gone.cga"),
        ('import a: "./main.cga"', "main.cga imports itself"),
        (" ".join(f'import a{k}: "empty.cga"' for k in range(65)), "at most 64 imports"),
        (
            "A --> "
            + " ".join(f"print(a{k})" for k in range(4097))
            + " "
            + " ".join(f"attr a{k} = 1" for k in range(4097)),
            "over 4,096 attributes",
        ),
        ("A --> " + " ".join(f'print("{k}")' for k in range(4096)), "over 4,096 different texts"),
        ("A --> " + "roofHip(1) " * 14_000, "over 65,536 instructions"),
        ("A --> print(f) f = " + "-" * 5000 + "1", "'f' is nested too deeply"),
        ("A --> " + "split(x) { 1: " * 2000 + "X." + "}" * 2000, "'A' is nested too deeply"),
    ],
    ids=lambda text: text[:40],
)
def test_refusal(second_line, cause):
    call = re.sub(r"[a-z]+", "1", re.match(r"A\(.*?\)|", second_line)[0]) or "A"
    message = refusal({"main.cga": f"Lot --> {call}\n{second_line}", "empty.cga": ""})
    assert message.startswith("main.cga:2:")
    assert cause in message


def test_every_mistake_is_reported_at_once():
    main = """import a: "a.cga"
Lot --> extrud(3) Cut Wall(1) t(0, f, 0)
Cut --> split(x) { 1: X.
f = 1 +* 2
Wall(n) --> color("pink") comp(f) { frnt: a.A }
"""
    lines = refusal({"main.cga": main, "a.cga": "A --> t(0, oops, 0)"}).splitlines()
    assert [line.partition(": ")[0] for line in lines] == [
        *("a.cga:1:12", "main.cga:2:9", "main.cga:3:24"),
        *("main.cga:4:8", "main.cga:5:19", "main.cga:5:37"),
    ]


@pytest.mark.parametrize(
    ("operations", "warning"),
    [("[ extrude(1) ] X.", "dropped at ]"), ("cleanupGeometry(all, 0.1)", "has no effect here")],
)
def test_what_has_no_effect_is_a_warning(operations, warning):
    book = compile_rules(f"Lot --> {operations}")
    assert [warning in text for text in book.warnings] == [True]
    assert build(book).area == 200


def test_a_mistake_in_an_import_is_reported_in_its_own_file_and_column():
    files = {
        "main.cga": 'import a: "a.cga" Lot --> a.A',
        "a.cga": "/* two\nlines */ A --> extrude(oops)",
    }
    assert refusal(files).startswith("a.cga:2:24: unknown attribute or function 'oops'")


def test_a_ring_of_imports_is_reported_where_it_closes():
    files = {"main.cga": 'import a: "a.cga"', "a.cga": '\nimport m: "main.cga"'}
    assert refusal(files) == "a.cga:2:11: main.cga imports itself"


def test_rules_too_long_to_read_quickly_are_refused_unread():
    files = {"main.cga": 'import a: "a.cga"', "a.cga": "A --> " + "? " * 110_000}
    assert refusal(files) == "a.cga:1:1: the rules have over 110,000 words and signs"


def test_imports_that_multiply_are_refused():
    rules = " ".join(f"R{k} --> NIL" for k in range(200))
    twice = 'attr h = 1 import a: "{0}.cga" import b: "{0}.cga" '
    files = {f"{k}.cga": twice.format(k + 1) + rules for k in range(20)}
    files |= {"main.cga": twice.format(0), "20.cga": ""}
    assert "over 65,536 definitions" in refusal(files)


def test_a_very_long_chain_of_imports_is_refused():
    files = {f"{k}.cga": f'import next: "{k + 1}.cga"' for k in range(2000)}
    assert "nested too deeply" in refusal(files | {"main.cga": 'import first: "0.cga"'})


def test_a_missing_rule_is_a_warning_and_its_shape_is_drawn():
    book = compile_rules("Lot -->\n  Wal\nWall --> NIL")
    assert book.warnings == [
        "main.cga:2:3: no rule 'Wal', so its shape is drawn; did you mean 'Wall'?"
    ]
    assert build(book).area == 200


def test_only_the_first_missing_rules_get_hints():
    warnings = compile_rules("Lot --> " + "Wal " * 30 + "\nWall --> NIL").warnings
    assert ["did you mean" in warning for warning in warnings] == [True] * 20 + [False] * 10


def test_long_runs_of_blanks_and_digits_are_read():
    rules = f"Lot --> A{' ' * 200_000}\nA --> t(0, {'0' * 200_000}3, 0)"
    assert build(rules).levels("z") == [3]
