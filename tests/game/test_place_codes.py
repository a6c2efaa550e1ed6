import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from game.core.seeds import WORLD_RADIUS_M
from game.storage.place_codes import Viewpoint, code_of, viewpoint_of

VIEW = Viewpoint("7", 2100 - 1650j, 0.0, 330.0, 6.0)
CODE = "Q1DCD-048MA-GB8"
ANYWHERE_CM = st.integers(-100 * int(WORLD_RADIUS_M), 100 * int(WORLD_RADIUS_M))


@settings(derandomize=True, database=None)
@given(
    st.text(min_size=1, max_size=200),
    st.builds(complex, ANYWHERE_CM, ANYWHERE_CM),
    st.floats(0, 900),
    st.floats(0, 360),
    st.floats(-89, 89),
)
@pytest.mark.slow
def test_a_code_holds_the_seed_and_the_view(seed, at_cm, height_m, heading_deg, pitch_deg):
    back = viewpoint_of(code_of(Viewpoint(seed, at_cm, height_m, heading_deg, pitch_deg)))
    assert (back.seed, abs(back.at_cm - at_cm) < 36) == (seed, True)
    assert abs(back.above_ground_m - height_m) <= 0.25
    assert abs((back.heading_deg - heading_deg + 180) % 360 - 180) <= 1.5
    assert abs(back.pitch_deg - pitch_deg) <= 1.5


def test_a_code_means_one_view_for_good():
    assert (code_of(VIEW), viewpoint_of(CODE)) == (CODE, VIEW)


def test_a_code_reads_alike_however_it_was_copied():
    forms = CODE.lower(), f" {CODE}\n", CODE.replace("-", "–"), CODE.replace("0", "O")
    assert {viewpoint_of(one) for one in (*forms, CODE.replace("-", ""))} == {VIEW}


def test_any_one_wrong_or_missing_letter_is_noticed():
    for place in (found.start() for found in re.finditer(r"\w", CODE)):
        for letter in {"", *"0123456789ABCDEFGHJKMNPQRSTVWXYZ"} - {CODE[place]}:
            with pytest.raises(ValueError, match="has a mistake in it"):
                viewpoint_of(CODE[:place] + letter + CODE[place + 1 :])


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("", "has a mistake"),
        ("hello!", "has no '!'"),
        ("Z" * 10**6, "has a mistake"),
        (code_of(VIEW._replace(at_cm=1e18 + 0j)), "outside the world"),
    ],
    ids=["empty", "words", "endless", "far"],
)
def test_a_command_says_what_is_wrong_with_a_code(everstreet, code, cause):
    status, _, err = everstreet("shot", "a.png", "--place", code)
    assert (status, "--place" in err, cause in err) == (2, True, True)
