"""Errands in the running game: the first offer, a keeper, the bag and a reward."""

import pytest

from engine.dialogue.sites import site_of
from engine.interiors.interior import interior_of
from engine.interiors.occupants import occupants_of
from engine.navigation.geometry import heading_of
from engine.places.finder import Finder
from engine.sim.indoors import in_world
from game.app.feature_list import FEATURES
from game.features.driving.feature import Driving
from game.features.errands.feature import Errands
from game.features.errands.first_errand import FirstErrand
from game.features.keepers.feature import Keepers
from netcode.protocol.poses import Pose
from tests.game.offscreen import FRAME_S
from tests.game.party.at_the_panel import game_with_modes

pytestmark = [pytest.mark.usefixtures("own_notebooks"), pytest.mark.slow]


def face_the_keeper(game, city, goal):
    finder, name = Finder.of(city), goal.label.wording
    place = next(one for one in finder.around(Pose.of(goal.spot).at_cm, 30) if one.name == name)
    floor = interior_of(city, *site_of(city, place.anchor)).floor(0)
    who = next(
        one
        for number, room in enumerate(floor.plan.rooms)
        for one in occupants_of(floor, number, 12.0, city.design)
        if one.is_keeper and floor.shell.tenants[room.tenant].name == name
    )
    feet = in_world(floor.shell, who.at + 2.2 * who.facing, floor.plan.storey.floor_m)
    heading_deg = heading_of(-who.facing * floor.shell.axis)
    game.client.teleport(Pose(feet.world_cm, feet.height_m, heading_deg))
    game.until(lambda: game.get(Keepers).invitation)


def test_a_new_player_is_offered_a_letter_delivers_it_and_wears_the_reward(city):
    with game_with_modes(city, [], features=FEATURES) as game:
        games, keepers, frames = game.client.games, game.get(Keepers), []
        game.until(lambda: frames.append(0) or game.get(FirstErrand).hint.text)
        assert len(frames) * FRAME_S < 60
        game.until(lambda: "This letter" in game.subtitles[-1])
        game.press("k")
        game.press("enter")
        game.until(lambda: games.entities.entities)
        assert (game.panel, games.bag.items) == (None, {"letter": 1})
        face_the_keeper(game, city, games.entities.entities[0])
        game.until(lambda: keepers.marks.signs)
        game.press("e")
        game.until(lambda: "Hand over: Letter" in keepers.panel.choices)
        game.type(str(keepers.panel.choices.index("Hand over: Letter") + 1))
        said = keepers.performer.transcript.remarks
        game.until(lambda: said[-1].text.startswith("At last!") and "coin" in games.bag.items)
        game.type("is there anything for me to do?\r")
        game.until(lambda: keepers.panel.choices[0] == "I'll do it")
        game.type("sure\r")
        game.until(lambda: games.cards.cards)
        game.press("k")
        game.get(Errands).panel.pages.shows_items = True
        game.frame()
        game.panel.column.page.focus(("item", "messengers_jacket"))
        game.press("enter")
        game.until(lambda: game.client.players[game.client.slot].worn)
        game.press("k")
        game.press("z")
        game.until(lambda: game.avatars.own and game.avatars.own.body.costume)


def test_the_guide_offers_an_errand_as_a_choice_and_an_item_calls_its_vehicle(city):
    with game_with_modes(city, []) as game:
        games, driving = game.client.games, game.get(Driving)
        game.until(lambda: games.bag.errands)
        game.press("e")
        game.type("4")
        game.type("1")
        game.until(lambda: games.bag.followed == "a-letter")
        assert not game.is_talking
        driving.call_kind(city.design.items["founders_pride"].vehicle)
        game.until(lambda: driving.own)
        assert driving.own.kind.name == "earned/founders_pride"
