"""The server's console, on a real host with real players."""

import json

import pytest

from game.services.server.console import Console
from netcode.protocol.commands import Say
from netcode.protocol.poses import Pose
from tests.netcode.real import Visitor, listening
from tests.support import ROOT
from tests.worlds.serving import Server


@pytest.fixture
def served():
    with listening() as (hosting, port):
        yield Console(hosting, hosting.close).answer, port


def test_list_kick_ban_and_unban(served):
    answer, port = served
    with Visitor(port, "Ann Lee").join(Pose(-50_000 + 2000j, 0.0)) as ann:
        count, line = answer("list").split("\n")
        assert count == "1 of 300 players"
        assert line.startswith("  Ann Lee, from 127.0.0.1:")
        assert line.endswith(", at -500,20")
        assert answer("\N{BYTE ORDER MARK}KICK  ann lee\r\n") == "Kicked Ann Lee."
        ann.until(lambda: ann.client.status == "ended")
    for word, reply, status in (("ban", "Banned", "ended"), ("unban", "Unbanned", "online")):
        assert answer(f"{word} Ann Lee") == f"{reply} Ann Lee."
        with Visitor(port, "Someone Else", ann.identity).join() as again:
            assert again.client.status == status


def test_traffic_is_one_line_of_json(served):
    answer, port = served
    with Visitor(port).join() as ann:
        ann.client.do(Say("x" * 300))
        ann.until(lambda: not ann.client.unanswered)
    (line,) = answer("traffic").splitlines()
    traffic = json.loads(line)
    assert 300 < traffic["bytes_by_message"]["Event"] < traffic["sent_bytes"]
    assert traffic["received_bytes"] > 300


def test_a_mistake_is_answered_with_its_cause(served):
    answer, _ = served
    assert [answer(line) for line in (" \n", "kick", "stop it", "kick Bo", "\x1b[2Jfly")] == [
        "",
        "Usage: kick NAME",
        "Usage: stop",
        "No guest called Bo is here.",
        "There is no command '[2Jfly'. Type 'help' for the list.",
    ]


def test_guests_are_told_what_is_forbidden_and_allowed_again(served):
    answer, port = served
    assert answer("forbid fly, time") == "Forbidden to guests: time, fly."
    assert answer("forbid swim") == "'swim' is not one of time, paint, fly"
    with Visitor(port).join() as ann:
        ann.until(lambda: ann.client.games.rules.forbidden == ("fly", "time"))
        assert answer("allow fly") == "Forbidden to guests: time."
        ann.until(lambda: ann.client.games.rules.forbidden == ("time",))


@pytest.mark.slow
def test_a_server_plays_the_modes_that_it_is_given_and_refuses_others():
    with Server("--modes", "tag,tig", checks_city=False) as wrong:
        status, said = wrong.ending()
    assert status != 0
    assert "--modes: there is no mode 'tig'; the packs have " in said
    with Server("--modes", "tag", "--forbid", "time", checks_city=False) as server:
        server.port()
        assert server.ask("forbid paint", "Forbidden") == "Forbidden to guests: time, paint."
        assert "'tig'" in server.ask("modes tig", "there is no mode")
        assert server.ask("modes Hunt, tag", "Playing") == "Playing in turn: hunt, tag."
        server.ask("modes off", "Players choose their own games.")


def test_the_manual_has_every_command(served):
    usages = [line[:12].strip() for line in served[0]("help").split("\n")]
    manual = (ROOT / "docs/worlds.md").read_text("utf-8")
    assert "kick NAME" in usages
    assert [usage for usage in usages if f"| `{usage}` |" not in manual] == []


def test_a_host_that_has_ended_does_not_leave_the_console_waiting():
    with listening() as (hosting, _):
        console = Console(hosting, hosting.close)
    assert console.answer("list") == "The server has stopped."
