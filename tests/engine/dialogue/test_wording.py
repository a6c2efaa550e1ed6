"""Distances and times come out in the pack's own words."""

import pytest

from engine.dialogue.graph import Clock
from engine.dialogue.wording import distance_in, time_in
from tests.engine.dialogue.ground import HERE

GERMAN = {"metres": "{} Meter", "kilometres": "{} Kilometer", "decimal_mark": ","}


@pytest.mark.parametrize(
    ("length_m", "words"),
    [(1, "5 Meter"), (1020, "1000 Meter"), (1030, "1,1 Kilometer"), (1990, "2 Kilometer")],
)
def test_a_distance_is_rounded(length_m, words):
    assert distance_in(GERMAN, length_m) == words


def test_a_time_is_the_nearest_that_the_pack_can_say(dialogue):
    assert time_in(dialogue.clock, 14.76) == "a quarter to three in the afternoon"
    assert time_in(dialogue.clock, 23.99) == "midnight"
    halves = Clock([str(hour) for hour in range(24)], ["{hour} Uhr", "halb {next_hour}"])
    assert [time_in(halves, hour) for hour in (8.2, 8.4, 8.8)] == ["8 Uhr", "halb 9", "9 Uhr"]


def test_an_older_packs_word_for_a_kind_is_its_label(talk):
    toml = 'words.park = "Grünanlage"\nnodes.found.say = "{kind}!"'
    assert talk({"guide/dialogue.toml": toml}).hear("find a park", HERE).text == "Grünanlage!"
