import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from content.finding import shipped_cities
from game.core.errors import InputError
from game.core.seeds import SUGGESTED_SEEDS, WORLD_RADIUS_M, suggested_seed
from game.storage.place_codes import Viewpoint, code_of, packs_of, viewpoint_of

VIEW = Viewpoint("7", 2100 - 1650j, 0.0, 330.0, 6.0)
CODE = "Q1DCD-048MA-GB8"
ANYWHERE_CM = st.integers(-100 * int(WORLD_RADIUS_M), 100 * int(WORLD_RADIUS_M))


@settings(derandomize=True, database=None)
@given(
    st.text(min_size=1, max_size=200) | st.integers(0, SUGGESTED_SEEDS - 1).map(suggested_seed),
    st.lists(st.text(max_size=30) | st.sampled_from(list(shipped_cities())), max_size=4).map(tuple),
    st.builds(complex, ANYWHERE_CM, ANYWHERE_CM),
    st.floats(0, 900),
    st.floats(0, 360),
    st.floats(-89, 89),
)
@pytest.mark.slow
def test_a_code_holds_the_seed_and_the_view(seed, packs, at_cm, height_m, heading_deg, pitch_deg):
    back = viewpoint_of(code_of(Viewpoint(seed, at_cm, height_m, heading_deg, pitch_deg, packs)))
    assert (back.seed, back.packs, abs(back.at_cm - at_cm) < 36) == (seed, packs, True)
    assert abs(back.above_ground_m - height_m) <= 0.25
    assert abs((back.heading_deg - heading_deg + 180) % 360 - 180) <= 1.5
    assert abs(back.pitch_deg - pitch_deg) <= 1.5


def test_a_code_means_one_view_for_good():
    assert (code_of(VIEW), viewpoint_of(CODE)) == (CODE, VIEW)


def test_the_usual_code_has_sixteen_characters_and_holds_its_pack():
    for index in (0, 77_777, SUGGESTED_SEEDS - 1):
        for packs in [(), *((name,) for name in shipped_cities() if name != "metropolis")]:
            view = Viewpoint(suggested_seed(index), 400_000 - 400_000j, 0.0, 357.0, 90.0, packs)
            assert (viewpoint_of(code := code_of(view)), len(code.replace("-", "")) <= 16) == (
                view,
                True,
            )


def test_a_code_of_either_format_means_one_view_for_good():
    view = VIEW._replace(seed="hazel bridge 348")
    assert viewpoint_of("R1D63-GMC73-SJ6S9-C01VA-6X5C8-3DCD0-48MJZ-JC") == view
    assert viewpoint_of("7RYG-A024-0CX8-ED96") == view._replace(packs=("venice",))
    assert viewpoint_of("4A6G-A024-0C59-HGYH-3RD7-3M4F-3M3X-2S2F-Z3T0-K72") == VIEW._replace(
        packs=("roman", "Zoë's")
    )


def test_a_code_s_packs_are_found_by_name_and_never_taken_as_a_path(make_pack):
    assert packs_of(VIEW._replace(packs=("venice",))) == [str(shipped_cities()["venice"])]
    with pytest.raises(InputError, match="install it, or give it with --pack"):
        packs_of(VIEW._replace(packs=(str(make_pack({})),)))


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
