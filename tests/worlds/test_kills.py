"""SIGKILL at any moment loses nothing that a player was told is done."""

import contextlib
import random
import time

import pytest

from netcode.protocol import limits
from netcode.protocol.commands import Event, Mark, Paint, Say, anchor_of
from netcode.transport.mailbox import now_s
from tests.netcode.real import Visitor
from tests.worlds.keeping import COMMANDS, opened
from tests.worlds.serving import Server

KILLS, PLAYERS = 100, 2
LONGEST_ROUND_S = 0.15
JOURNAL_MARK = bytes.fromhex("d9d505f920a163d7")  # SQLite wipes it as the last step of a commit


class Story:
    """What the players did, and how much of it the host has owned up to."""

    def __init__(self):
        self.done, self.answered, self.heard = {}, {}, set()

    def act(self, player, chance):
        x_cm, y_cm = chance.randrange(-9000, 9000), chance.randrange(-9000, 9000)
        command = chance.choice([Say(f"{x_cm}"), Mark(x_cm, y_cm, 0, "here"), Paint(x_cm, y_cm, 7)])
        if len(done := self.done.setdefault(player.client.key, [])) < limits.COMMAND_WINDOW:
            done.append(command)
            player.client.do(command)

    def hear(self, player):
        client = player.client
        self.heard |= {one for one in client.advance(now_s()) if isinstance(one, Event)}
        self.answered[client.key] = len(self.done.get(client.key, ())) - client.unanswered

    def check(self, store):
        events, kept = store.recent_events(), {key: [] for key in self.done}
        assert self.heard <= set(events)
        for event in events[len(COMMANDS) :]:
            kept[event.author].append(event.command)
        for key, commands in kept.items():
            assert len(commands) >= self.answered[key]
            assert commands == self.done[key][: len(commands)]  # once each, and in order
        things = {
            anchor_of(one.command): one for one in events[len(COMMANDS) :] if anchor_of(one.command)
        }
        assert {anchor: store.thing(anchor) for anchor in things} == things


def play_until_killed(server, story, chance, number):
    port = server.port()
    with contextlib.ExitStack() as stack:
        players = [stack.enter_context(Visitor(port, f"{number}.{n}")) for n in range(PLAYERS)]
        for player in players:
            player.join()
        end_s, pace = now_s() + chance.uniform(0, LONGEST_ROUND_S), random.Random(number)
        while now_s() < end_s:
            story.act(player := pace.choice(players), pace)
            story.hear(player)
            time.sleep(pace.uniform(0, 0.004))
        server.process.kill()
        assert server.process.wait() != 0
    for player in players:
        story.hear(player)


def kill_while_opening(server, chance):
    """It loads the generator's version once it has the lock, and before it makes the backup."""
    server.expect("engine.world.rules")
    time.sleep(chance.uniform(0, 0.02))


@pytest.mark.slow
def test_a_hundred_kills_lose_nothing_that_was_acknowledged(harbour):
    story, chance, mid_commit = Story(), random.Random(4), 0
    journal = harbour.with_name(f"{harbour.name}-journal")
    for number in range(KILLS):
        with Server("--world", "Harbour", checks_city=False) as server:
            play_until_killed(server, story, chance, number)
        mid_commit += journal.exists() and journal.read_bytes().startswith(JOURNAL_MARK)
        if number % 10 == 0:
            with Server("--world", "Harbour", PYTHONPROFILEIMPORTTIME="1") as server:
                kill_while_opening(server, chance)
        if number % 3 == 0:  # after the others, the next server does the recovering
            with opened("Harbour") as world:
                story.check(world.store)
    with opened("Harbour") as world:
        story.check(world.store)
    acknowledged = sum(story.answered.values())
    print(f"{acknowledged} commands were acknowledged, and {mid_commit} kills fell inside a commit")
    assert acknowledged > KILLS
