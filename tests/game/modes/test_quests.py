"""Quests through a real host and real clients, on the simulated network."""

import contextlib

import pytest

from netcode.protocol.commands import Say
from netcode.protocol.games import Notice, Steer
from netcode.protocol.messages import Declined
from netcode.protocol.poses import Pose
from netcode.protocol.quests import MOST_SAID, Dress, Meet, Premises, Remember, Undertake
from tests.game.modes.directed import DirectedGame, mod_with, notices

QUESTS = {
    "count": """quest { title = "Count", repeats = "daily",
  reward = { hat = 1 }, carries = { "bead" } }
function on.start(player)
  state.count = 0
  game.put("ring", { at = { x = 20, y = 0 }, is_goal = true })
end
function on.say(player, words)
  if words == "more" then state.count = state.count + 1; game.give(player, "bead") end
  if words == "end" then game.finish() end
  game.show(player, { lines = { tostring(state.count) } })
end
function on.variable(player, name) game.tell(player, name) end
""",
    "faulty": """quest { title = "Faulty" }
function on.say(player, words)
  if words == "loop" then while true do end end
  if words == "stuck" then string.find(string.rep("a", 3000), ".-.-.-.-b") end
end
""",
    "loaf": """quest { title = "Loaf", giver = "food",
  needs = { quests = { "count" } }, carries = { "loaf" } }
function on.start(player, giver) state.giver = giver; game.give(player, "loaf") end
function on.talk(player, place) game.keeper_says(player, place.name) end
function on.give(player, place, item) if place.id == state.giver.id then game.finish() end end
""",
}


@pytest.fixture
def game(city, tmp_path):
    (mod_with(tmp_path, wait='mode { title = "Wait" }') / "quests").mkdir()
    for name, text in QUESTS.items():
        (tmp_path / "quests" / f"{name}.lua").write_text(text)
    with contextlib.closing(DirectedGame(city, [tmp_path])) as game:
        game.director.services.today = lambda: 700
        yield game


def say(game, player, words):
    player.client.do(Say(words))
    game.run(1.0)


def status(player, name):
    return next(one.status for one in player.client.games.bag.errands if one.name == name)


def lines(player):
    return [line.wording for card in player.client.games.cards.cards for line in card.lines]


def test_a_quest_is_one_players_and_is_rewarded_once_a_day(game):
    ann, bob = game.join("Ann"), game.join("Bob")
    game.run(0.5)
    assert "city" not in vars(game.director.services.geography)
    assert not game.director.quests.is_running
    game.ask(ann, Undertake("accept", "count"))
    say(game, ann, "more")
    assert (lines(ann), lines(bob), ann.client.games.bag.items) == (["1"], [], {"bead": 1})
    assert [one.is_goal for one in ann.client.games.entities.entities] == [True]
    game.ask(ann, Dress("hat"))
    assert not ann.client.games.bag.worn
    say(game, ann, "end")
    game.ask(ann, Dress("hat"))
    game.ask(ann, Undertake("accept", "count"))
    assert (status(ann, "count"), ann.client.games.bag.items) == ("done", {"hat": 1})
    assert ann.heard(Declined)
    assert ann.client.games.bag.worn == bob.client.players[ann.client.slot].worn == "hat"
    assert not game.director.quests.is_running
    game.director.services.today = lambda: 1
    say(game, ann, "good morning")
    assert status(ann, "count") == "on_offer"


def test_a_quest_goes_on_after_a_killed_host_and_rests_during_a_match(game):
    ann = game.join("Ann")
    game.ask(ann, Undertake("accept", "count"))
    say(game, ann, "more")
    game.restart()
    game.until(lambda: game.host.members and ann.client.status == "online")
    game.start("wait", ann)
    say(game, ann, "more")
    assert lines(ann) == []
    game.ask(ann, Steer("end"))
    say(game, ann, "more")
    assert (lines(ann), ann.client.games.bag.items) == (["2"], {"bead": 2})
    game.ask(ann, Undertake("abandon", "count"))
    assert (lines(ann), ann.client.games.bag.items, status(ann, "count")) == ([], {}, "on_offer")


@pytest.mark.slow
@pytest.mark.parametrize(("words", "place"), [("loop", "faulty.lua:3"), ("stuck", "faulty.lua")])
def test_a_mistake_ends_only_its_own_quest(game, words, place):
    ann, bob = game.join("Ann"), game.join("Bob")
    game.ask(ann, Undertake("accept", "count"))
    game.ask(bob, Undertake("accept", "faulty"))
    say(game, ann, "more")
    say(game, bob, words)
    assert place in bob.heard(Notice)[-1].text.fields[0].value
    say(game, ann, "anything")
    say(game, ann, "more")
    assert (lines(ann), status(bob, "faulty")) == (["2"], "on_offer")


def test_a_keeper_gives_a_quest_after_another_and_takes_an_item(game):
    ann = game.join("Ann")
    finder = game.director.services.geography.finder
    bakery = finder.nearest("bakery", 0j)
    keeper = Premises(bakery.kind, bakery.name)
    ann.client.teleport(Pose(finder.door(bakery), 0.0, 0.0))
    game.ask(ann, Undertake("accept", "loaf", keeper))
    assert status(ann, "loaf") == "locked"
    game.ask(ann, Undertake("accept", "count"))
    say(game, ann, "end")
    for wrong in (None, Premises("bakery", "Nowhere")):
        game.ask(ann, Undertake("accept", "loaf", wrong))
        assert status(ann, "loaf") == "on_offer"
    game.ask(ann, Undertake("accept", "loaf", keeper))
    game.ask(ann, Meet(keeper))
    game.ask(ann, Meet(keeper, "crown"))
    assert (notices(ann)[-1], status(ann, "loaf")) == (bakery.name, "under_way")
    game.ask(ann, Meet(keeper, "loaf"))
    assert status(ann, "loaf") == "done"


def test_a_player_sets_only_so_many_variables_and_only_those_of_dialogue(game):
    ann = game.join("Ann")
    game.ask(ann, Undertake("accept", "count"))
    game.ask(ann, Remember("best_time", 1))
    game.ask(ann, Remember("said_much", float("inf")))
    for number in range(MOST_SAID + 5):
        ann.client.play(Remember(f"said_{number}", True))
    game.run(1.0)
    assert set(ann.client.games.bag.variables) == {f"said_{k}" for k in range(MOST_SAID)}
    assert notices(ann)[-1] == f"said_{MOST_SAID - 1}"
