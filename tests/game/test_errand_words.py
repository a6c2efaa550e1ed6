"""Asking for an errand in words, and items that the packs say nothing of."""

import tomllib

import pytest

from content.finding import default_pack
from game.features.errands.belongings import Belongings
from game.features.errands.offering import asks_for_an_errand


@pytest.mark.parametrize(
    "words", ["Anything for me to do?", "got any errands", "Do you need a hand?", "a quest, please"]
)
def test_these_words_ask_for_an_errand(words):
    assert asks_for_an_errand(words)


def test_of_the_guide_s_examples_only_one_about_quests_is_taken_for_that():
    def texts(value):
        parts = value.values() if isinstance(value, dict) else value
        return [value] if isinstance(value, str) else [k for one in parts for k in texts(one)]

    path = default_pack().folder / "guide" / "examples.toml"
    examples = texts(tomllib.loads(path.read_text(encoding="utf-8")))
    assert len(examples) > 1000
    assert [one for one in examples if asks_for_an_errand(one)] == ["are there any quests"]


def test_an_item_with_no_data_is_a_keepsake_with_its_name(city):
    item = Belongings(None, lambda: city).item("glass_slipper")
    assert (item.label, item.garment, item.vehicle) == ("Glass slipper", None, None)
