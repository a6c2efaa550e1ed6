"""What a passer-by answers."""

import pytest

from engine.dialogue.directions import LocalKnowledge, Outcome
from engine.dialogue.situation import Situation
from engine.sim.places import nearest_pavement


@pytest.fixture(scope="module")
def local(city, dialogue, phrasebook):
    return LocalKnowledge(city, dialogue, phrasebook, {"pharmacy": ["Apotheke"]})


@pytest.fixture(scope="module")
def here(city):
    return Situation(nearest_pavement(city, 30_000j).position.world_cm, 0.0)


@pytest.mark.parametrize("text", ["bakery", "excuse me, where is the nearest bakery?"])
def test_a_kind_is_found_however_it_is_asked_for(local, here, text):
    assert local.answer(text, here) == (found := local.nearest("bakery", here))
    assert found.outcome == Outcome.FOUND
    assert found.street
    assert found.length_m > abs(found.point - here.at) / 100


def test_a_name_is_found_even_when_it_is_misspelt(local, here):
    found = local.nearest("pharmacy", here)
    for text in found.place, found.place[:3] + found.place[4:]:
        assert local.answer(text, here) == found


def test_a_kind_is_found_by_its_name_in_the_players_language(local, here):
    assert local.answer("Wo ist eine Apotheke?", here) == local.nearest("pharmacy", here)


def test_a_street_is_not_said_to_be_on_another(local, here):
    street = local.nearest("park", here).street
    found = local.answer(street, here)
    assert (found.place, found.street) == (street, "")


def test_a_player_at_the_door_is_told_so(local, here):
    door = local.nearest("bakery", here).point
    assert local.nearest("bakery", Situation(door, 0.0)).outcome == Outcome.HERE


@pytest.mark.parametrize("text", ["where is the airport", "tell me a joke", "qqq", "make it night"])
def test_nothing_is_made_up(local, here, text):
    assert local.answer(text, here).outcome in (Outcome.UNKNOWN_PLACE, Outcome.NOT_UNDERSTOOD)
