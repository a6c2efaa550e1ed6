"""Mistakes that are found when a file is loaded. Each message has a file, a line and a cause."""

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
        ("A --> [ X ]", "unexpected character '['"),
        ("A --> case true: X B --> X", "a 'case' needs an 'else'"),
        ("A --> X /* never closed\n\n", "this comment has no end"),
        ("A --> extrud(3)", "did you mean 'extrude'?"),
        ("A --> splt(x) { 1: X. }", "did you mean 'split'?"),
        ("A --> extrude(hieght) attr height = 1", "did you mean 'height'?"),
        ("A(width) --> extrude(widht)", "did you mean 'width'?"),
        ("A --> extrude(scope.sw)", "unknown attribute or function 'scope.sw'"),
        ("A --> comp(f) { frnt: X. }", "did you mean 'front'?"),
        ("A --> comp(f) { remainder: X. }", "only a setback has a remainder"),
        ('A --> texture("brik")', "did you mean 'brick'?"),
        ('A --> color("red")', '"red" is not a colour'),
        ('A --> i("tree.obj")', 'no asset "tree.obj"'),
        ("A --> roofHip(30, 0, ture)", "did you mean 'true'?"),
        ("A --> t(1, 2)", "write t(x, y, z)"),
        ("A --> extrude()", "write extrude("),
        ("A --> color(1, 0)", "write color("),
        ("A --> center(w)", "write center("),
        ("A --> offset(1, outside)", "write offset("),
        ("A --> roofPyramid(30, 1)", "write roofPyramid("),
        ("A --> roofHip(byHeight)", "write roofHip("),
        ("A --> tileUV(2, 1, 1)", "write tileUV(0, "),
        ("A --> split(u) { 1: X. }", "write split("),
        ("A --> split(x)", "write split("),
        ("A --> comp(e) { all: X. }", "write comp(f)"),
        ("A --> extrude(1) { 1: X. }", "write extrude("),
        ("A --> extrude(min(1))", "'min' does not take 1 argument"),
        ("A --> extrude(f(1, 2)) f(x) = x", "'f' does not take 2 arguments"),
        ("A --> B(1, 2) B(x) --> NIL", "no rule 'B' has 2 parameters"),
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
        ('import a: "gone.cga"', "there is no file gone.cga"),
        ('import a: "./main.cga"', "main.cga imports itself"),
        (" ".join(f'import a{k}: "empty.cga"' for k in range(65)), "at most 64 imports"),
        (" ".join(f"attr a{k} = 1" for k in range(1025)), "over 1,024 attributes"),
        (" ".join(f'f{k} = "{k}"' for k in range(4096)), "over 4,096 different texts"),
        ("A --> " + "split(x) { 1: X. } " * 11_000, "over 65,536 instructions"),
        ("A --> " + " ".join(f"primitiveSphere(64, {64 - k})" for k in range(5)), "16,384 faces"),
        ("f = " + "-" * 5000 + "1", "'f' is nested too deeply"),
        ("A --> " + "split(x) { 1: " * 2000 + "X." + "}" * 2000, "'A' is nested too deeply"),
    ],
    ids=lambda text: text[:40],
)
def test_refusal(second_line, cause):
    message = refusal({"main.cga": f"Lot --> NIL\n{second_line}", "empty.cga": ""})
    assert message.startswith("main.cga:2:")
    assert cause in message


def test_a_mistake_in_an_import_is_reported_in_its_own_file_and_column():
    files = {"main.cga": 'import a: "a.cga"', "a.cga": "/* two\nlines */ A --> extrude(oops)"}
    assert refusal(files).startswith("a.cga:2:24: unknown attribute or function 'oops'")


def test_a_ring_of_imports_is_reported_where_it_closes():
    files = {"main.cga": 'import a: "a.cga"', "a.cga": '\nimport m: "main.cga"'}
    assert refusal(files) == "a.cga:2:11: main.cga imports itself"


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
