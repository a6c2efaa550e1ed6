"""The default pack's quests and items, in every shipped city."""

import contextlib
import re
from pathlib import Path

import pytest

from content.design import load_design
from content.files import PackError
from content.packs import PackStack
from engine.city import City
from engine.sim.drivable import kind_named, kinds_to_drive
from game.modes.bot_match import play
from game.modes.director import Director

CITIES = [[], ["garden-suburb"], ["old-town"], ["roman"], ["towers"], ["venice"]]


@pytest.mark.slow
@pytest.mark.parametrize("packs", CITIES, ids=str)
def test_a_bot_does_every_quest_and_each_reward_is_an_item(packs):
    city = City(7, load_design(packs))
    with contextlib.closing(Director(city.seed, PackStack(packs), lambda: city)) as director:
        quests = director.quests.quests
        assert len(quests) >= 8
        for name, quest in quests.items():
            result = play(director, name, 1, 0j, 600, {})
            assert (name, result["finished"], result["errors"]) == (name, True, [])
            assert {*quest.header.reward, *quest.header.carries} <= city.design.items.keys()
            assert set(quest.header.needs.quests) <= quests.keys()
    prizes = [city.design.items[name] for name in ("founders_pride", "racing_bicycle")]
    assert all(one.vehicle or one.garment for one in prizes)


def test_a_bot_does_the_manual_s_quest(city, make_pack):
    manual = (Path(__file__).parents[3] / "docs" / "quests.md").read_text(encoding="utf-8")
    pack = make_pack({"quests/bun.lua": re.search(r"```lua\n(.*?)```", manual, re.DOTALL)[1]})
    with contextlib.closing(Director(city.seed, PackStack([pack]), lambda: city)) as director:
        assert play(director, "bun", 1, 0j, 600, {})["finished"]


def test_an_earned_vehicle_is_not_among_those_that_anybody_calls(city):
    traffic = city.design.traffic
    earned = kind_named(traffic, city.design.items["founders_pride"].vehicle)
    assert traffic.vehicles[earned].top_m_s > 20
    assert [traffic.vehicles[k].name for k in kinds_to_drive(traffic)] == [
        "car", "hatchback", "van", "bicycle",
    ]  # fmt: skip


@pytest.mark.slow
def test_an_item_s_misspelt_vehicle_is_a_mistake(make_pack):
    with pytest.raises(PackError, match=r"items\.toml:2.*no private vehicle 'vann'.*van"):
        load_design([make_pack({"items.toml": '[items.keys]\nvehicle = "vann"'})])
