"""SIGKILL in the middle of a match loses no score or item that a player has been shown."""

import contextlib
import random
import time

import psutil
import pytest

from netcode.protocol.games import Act, Choose, Sit
from netcode.transport.identity import Identity
from netcode.transport.mailbox import now_s
from tests.game.modes.directed import mod_with
from tests.netcode.real import PATIENCE_S, Visitor
from tests.worlds.keeping import opened
from tests.worlds.serving import Server

KILLS = 8
# A press is counted in the script's state, the score and the inventory, which must stay in step.
PRESSING = """
mode { title = "Pressing" }
function on.start() game.show(nil, { buttons = { { name = "more", label = "More" } } }) end
function on.press(player)
  player.state.presses = (player.state.presses or 0) + 1
  game.add_score(player, 1)
  game.give(player, "coin")
  assert(player.score == player.state.presses, "the score is out of step")
  assert(player.items.coin == player.score, "the inventory is out of step")
end
"""
MORE = Act("press", "more", "modes/pressing")


def scores(player):
    return {one.name: one.score for one in player.client.games.scores.players}


def press_until_killed(server, players, chance):
    before = scores(players[0])

    def press():
        for player in players:
            player.client.play(MORE)
            player.client.advance(now_s())
        time.sleep(0.07)  # within the host's limit on requests
        assert not players[0].client.games.party.mistake
        return all(score > before[name] for name, score in scores(players[0]).items())

    players[0].until(press)
    for _ in range(chance.randrange(8)):
        press()
    children = psutil.Process(server.process.pid).children(recursive=True)
    server.process.kill()
    server.process.wait()
    return children


def has_ended(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


@pytest.mark.slow
def test_a_match_goes_on_after_each_kill_and_no_process_is_left(tmp_path):
    with opened("Games", seed="7", packs=[str(mod_with(tmp_path / "mod", pressing=PRESSING))]):
        pass
    identities = {name: Identity.new() for name in ("Ann", "Bob")}
    shown, children, chance = dict.fromkeys(identities, 0), [], random.Random(4)
    for number in range(KILLS):
        with contextlib.ExitStack() as stack:
            server = stack.enter_context(Server("--world", "Games", checks_city=False))
            port = server.port()
            ann, bob = players = [
                stack.enter_context(Visitor(port, *one)).join() for one in identities.items()
            ]
            if number == 0:
                ann.client.play(Choose("pressing"))
                bob.until(lambda bob=bob: bob.client.games.party.phase == "lobby")
                bob.client.play(Sit(is_ready=True))
                bob.until(lambda bob=bob: bob.client.games.seat)
                ann.client.play(Sit(is_ready=True))
            ann.until(lambda ann=ann: len(scores(ann)) == 2)
            assert all(scores(ann)[name] >= score for name, score in shown.items())
            assert ann.client.games.party.round == 1
            children += press_until_killed(server, players, chance)
            shown = scores(ann)
    assert min(shown.values()) >= KILLS
    deadline_s = now_s() + PATIENCE_S
    while not all(map(has_ended, children)):
        assert now_s() < deadline_s
        time.sleep(0.05)
    assert len(children) >= 2 * KILLS
