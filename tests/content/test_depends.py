"""Packs that need others."""

import pytest

from content.files import PackError
from content.mistakes import Mistakes
from content.packs import PackStack


@pytest.fixture
def needing(make_pack):
    def make(name, *depends, version="1.2", width_m=None):
        manifest = f'format = 1\nname = "{name}"\nversion = "{version}"\ndepends = {list(depends)}'
        settings = f"[main_streets]\nwidth_m = {width_m}" if width_m else ""
        return make_pack({"pack.toml": manifest, "a.toml": settings}, name)

    return make


def test_what_a_pack_needs_lies_under_it_once_whatever_order_is_given(needing):
    base, top = needing("base", width_m=15), needing("top", "Base >= 1.1, < 2", width_m=19)
    for given in ([top], [base, top], [top, base]):
        stack = PackStack(given)
        assert [one.name for one in stack.packs] == ["metropolis", "base", "top"]
        assert stack.settings.main_streets.width_m == 19


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ("base >= 2", "needs 'base' >= 2, but .* is version 1.2"),
        ("base => 2", "'=> 2' is not a range of versions"),
        ("metroplis", "there is no pack 'metroplis'; did you mean 'metropolis'"),
        ("zzz", "there is no pack 'zzz'; install it"),
        ("top2", "there is no pack 'top2'; install it"),
        ("top", "goes round in a circle: top -> top"),
    ],
)
def test_a_need_that_cannot_be_met_is_named(needing, entry, cause):
    needing("base")
    with pytest.raises(PackError, match=rf"pack\.toml:4:12: depends\.0: {cause}"):
        PackStack([needing("top", entry)])


def test_punctuation_tells_names_apart_but_may_be_left_out_with_a_warning(needing):
    needing("Town"), needing("Town!"), needing("St. Ives")
    stack = PackStack([needing("Town+", "Town! >= 1", "town", "St Ives")], found := Mistakes())
    assert [one.name for one in stack.packs[1:]] == ["Town!", "Town", "St. Ives", "Town+"]
    assert (list(found), ["'St. Ives' is used" in one for one in found.warnings]) == ([], [True])
