"""Whatever is written, the compiler gives a program or mistakes, and the kernel stays safe."""

import json
import random
import re

import pytest

from engine.grammar.compiling.usage import USAGE
from engine.grammar.syntax import RuleError
from tests.engine.grammar.building import book_of, run
from tests.engine.grammar.random_rules import DIVISIONS, OPERATIONS, forms, rules_of
from tests.support import run_python

SCRAPS = [
    *"{}[]()|:*~'\"\\,.=%@#\n\0é",
    "-->",
    "/*",
    "case",
    "else",
    "attr",
    "import",
    "50%:",
    "1e",
    ":=",
    "with",
    ";",
    ".+",
]


def damaged(seed):
    dice = random.Random(seed)
    words = re.findall(r"\w+|\s+|.", rules_of(seed))[:400]
    for _ in range(dice.randrange(1, 4)):
        at = dice.randrange(len(words))
        words[at : at + dice.randrange(3)] = dice.choices(SCRAPS + words, k=dice.randrange(3))
    return "".join(words)


def refuses(text):
    try:
        run(book_of({"main.cga": text}))
    except RuleError as error:
        lines = text.split("\n")
        for (file, line, column), cause in error.mistakes:
            assert (file, bool(cause)) == ("main.cga", True)
            assert 1 <= column <= len(lines[line - 1]) + 1, (text, cause)
        return True
    return False


@pytest.mark.parametrize(
    "seeds", [range(100), pytest.param(range(100, 3000), marks=pytest.mark.slow)]
)
def test_damaged_rules_run_or_are_refused_with_a_place(seeds):
    assert {refuses(damaged(seed)) for seed in seeds} == {True, False}


def test_random_rules_use_every_operation():
    assert {form.partition("(")[0] for form in forms(OPERATIONS) + forms(DIVISIONS)} >= set(USAGE)


@pytest.mark.slow
def test_random_rules_stay_within_their_arrays(strict_kernels):
    done = run_python("-m", "tests.engine.grammar.random_rules", 3000, **strict_kernels)
    assert done.returncode == 0, done.stderr[-2000:]
    outcomes = json.loads(done.stdout)
    assert outcomes["checks_bounds"]
    assert outcomes["1"] > 1000, "too few of them build anything"
    assert {"STEPS", "SHAPES", "TRIANGLES", "NUMBER", "REACH", "DEPTH"} <= set(outcomes)
