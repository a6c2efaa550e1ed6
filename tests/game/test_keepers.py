"""Seeing a shop's people, and talking with its keeper, in the running game."""

import numpy as np
import pytest

from content.design import load_design
from engine.city import City
from engine.interiors.occupants import occupants_of
from engine.navigation.geometry import heading_of, turn_between
from engine.sim.indoors import Whereabouts, in_world
from game.features.keepers.feature import Keepers
from tests.game.offscreen import changed, game_of
from tests.keepers import REPLACES, SHOP, a_shop

pytestmark = [pytest.mark.usefixtures("own_notebooks"), pytest.mark.slow]


@pytest.fixture
def shop(make_pack):
    city = City(7, load_design([make_pack(SHOP, replaces=REPLACES)]))
    floor, room = a_shop(city)
    with game_of(city, floor.shell.anchor_cm) as game:
        yield game, floor, room, occupants_of(floor, room, 12.0, city.design)[0]


def stand(game, floor, at, towards):
    game.player.place(in_world(floor.shell, at, floor.plan.storey.floor_m))
    game.player.heading_deg = heading_of((towards - at) * floor.shell.axis)


def test_a_keeper_turns_and_talks_with_moving_lips(shop):
    game, floor, room, who = shop
    keepers = game.get(Keepers)
    stand(game, floor, who.at + who.facing * (2 + 0.5j), who.at)
    game.until(lambda: keepers.invitation == "E to talk to the keeper")
    game.press("e")
    assert (game.panel, game.is_talking) == (keepers.panel, False)
    assert who.key in game.viewer.occupants.hidden
    keeper, mouths = keepers.keeper, []
    show = keeper.actor.show
    keeper.actor.show = lambda *given, **more: (
        mouths.append(given[2].visemes[0]),
        show(*given, **more),
    )
    game.until(lambda: not keepers.is_busy)
    said = keepers.performer.transcript.remarks
    assert floor.shell.tenants[floor.plan.rooms[room].tenant].name in said[0].text
    assert min(mouths) < 0.5 < max(mouths)
    assert abs(turn_between(keeper.actor.escort.heading_deg, game.player.heading_deg + 180)) < 2
    game.type("when do you close?\r")
    game.until(lambda: said[-1].text.startswith("We open at"))
    game.type("6")
    game.until(lambda: keepers.keeper is None)
    assert game.panel is None
    game.player.heading_deg += 180
    game.press("e")
    assert game.is_talking


def test_people_are_seen_from_the_street_and_cost_nothing_behind_the_eye(shop):
    game, floor, room, who = shop
    door = floor.plan.doors[floor.plan.doors_of[room][0]]
    stand(game, floor, door.at - 1.2 * door.inwards, who.at)
    viewer, view = game.viewer, game.context.view
    game.until(lambda: viewer.occupants.triangle_count and viewer.is_complete)
    game.get(Keepers).staff.dismiss()
    pictures = []
    for hidden in set(), {one.who.key for one in viewer.occupants.people}:
        viewer.occupants.hidden = hidden
        viewer.update(view())
        pictures.append(np.asarray(viewer.display.picture().convert("RGB")).astype(int))
    assert changed(*pictures).sum() > 10
    stand(game, floor, door.at - 3 * door.inwards, door.at - 9 * door.inwards)
    game.frame()
    viewer.occupants.show([Whereabouts(floor, room)], view(), 12.0)
    assert viewer.occupants.people
    assert viewer.occupants.triangle_count == 0
