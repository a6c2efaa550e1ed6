"""Real windows and a real server, each on a test host of its own."""

import contextlib
import re
import subprocess
import time
import tomllib

import pytest

from content.design import load_design
from engine.city import City
from engine.plan import plan_of
from engine.probe import probe_of
from netcode.protocol.poses import POSE_BYTES, POSES_PER_S
from tests.game.window import playing
from tests.lan import cable, machines
from tests.support import ROOT
from tools.benchmarks.dedicated import GAME, running_server, spare_home

pytestmark = pytest.mark.slow
SMALL = ("--size=480x270", "--voice=silent")
NETWORKS = ("198.51.100", "203.0.113")  # kept for documentation, so nobody's
JOINING = ("Challenge", "Admission", "Offer", "Welcome", "CellContents")


def walk_in_sight(walker, name, watcher):
    start = walker.state()["at"]
    with walker.holding("w"):
        walker.until(lambda state: abs(state["at"] - start) > 2)
    walker.until(lambda state: abs(watcher.sees(name) - state["at"]) < 0.03)


def chat(game, text):
    game.press("Return")
    game.until(lambda state: state["chatting"] == "1")
    game.xdotool("type", "--delay", 60, f"{text}\n")
    game.until(lambda state: state["chatting"] == "0")


def meet(pack):
    """The server is on two networks, with one player on each. Returns its bytes."""
    with contextlib.ExitStack() as stack:
        hub, *ends = stack.enter_context(machines(3))
        for end, network in zip(ends, NETWORKS, strict=True):
            cable(hub, end, network)
        both = (f"--pack={pack}", "--password=swordfish")
        flags = ("--world=Harbour", "--seed=7", *both)
        home = stack.enter_context(spare_home())
        server = stack.enter_context(running_server(home, flags, (*hub.prefix, *GAME)))
        ann, bob = (
            stack.enter_context(playing("join", f"--name={name}", *both, *SMALL, machine=end))
            for name, end in zip(("Ann", "Bob"), ends, strict=True)
        )
        digest = probe_of(City(7, load_design([str(pack)]))).hex()
        for game in (ann, bob):
            game.wait_for("found Harbour")
            assert game.wait_for("digest is (.*)")[1] == digest
        start_s, before = time.monotonic(), server.traffic()["bytes_by_message"]
        walk_in_sight(ann, "Ann", bob)
        walk_in_sight(bob, "Bob", ann)
        after, span_s = server.traffic()["bytes_by_message"], time.monotonic() - start_s
        bob.press("Escape", "q", "Right", "Return")
        assert bob.ended() == 0
        ann.until(lambda state: state["players"] == "1")
        assert server.stop() == 0
        ann.wait_for("The host has closed the game")
    log = "".join(server.said)
    assert re.search(r"Ann joined from 198\.51\.100\.2.*Bob joined from 203\.0\.113\.2", log, re.S)
    assert "Bob left" in log
    return before, {name: (size - before.get(name, 0)) / span_s for name, size in after.items()}


def test_two_windows_find_a_server_and_see_each_other_at_a_cost_that_ignores_density(make_pack):
    districts = tomllib.loads((ROOT / "content/packs/metropolis/districts.toml").read_text())
    packs = [
        make_pack(
            {
                "districts.toml": "".join(
                    f"[districts.{district}]\npark_share = {share}\n"
                    for district in districts["districts"]
                )
            },
            name,
        )
        for name, share in (("dense", 0.0), ("roomy", 0.8))
    ]
    plans = [plan_of(City(7, load_design([str(pack)])), 0j, 50_000) for pack in packs]
    assert len(plans[0]["buildings"]) > 3 * len(plans[1]["buildings"])
    (dense, dense_rates), (roomy, roomy_rates) = map(meet, packs)
    for message in JOINING:  # the clock and the places in them take from one byte to five
        assert dense[message] == pytest.approx(roomy[message], abs=12), message
    for rates in (dense_rates, roomy_rates):
        # To each of two players: the other, their guide, and a heading of at most 16 bytes.
        assert 0 < rates.pop("PoseBatch") < 2 * POSES_PER_S * (1.25 * POSE_BYTES + 16)
        assert sum(rates.values()) < 150


def test_a_friend_picks_a_hosted_game_from_the_list_and_it_is_there_tomorrow():
    with machines(2) as (here, there), spare_home() as home:
        cable(here, there, NETWORKS[0])
        with (
            playing("--name=Ann", *SMALL, home=home, machine=here) as ann,
            playing("--name=Bob", *SMALL, machine=there) as bob,
        ):
            ann.press("Down", "Down", "Down", "Return", "Return")  # Host, with no password
            bob.press("Down", "Down", "Down", "Down", "Return")  # Join
            bob.wait_for("games: City 2")
            time.sleep(0.5)
            bob.press("Return")
            bob.wait_for("first frame")
            walk_in_sight(bob, "Bob", ann)

            there.set_link("down")
            bob.wait_for("The host does not answer")
            chat(bob, "anyone there")
            there.set_link("up")
            ann.wait_for("Bob: Say.*anyone there")
            walk_in_sight(ann, "Ann", bob)

            left_at = ann.state()["at"]
            seen = len(ann.said)
            ann.press("Escape", *["Down"] * 7, "Return")  # Main menu
            ann.press("Right", "Return")  # which Bob's being there makes her confirm
            ann.wait_for("at the menu", seen)
            ann.press("Return")  # Continue
            ann.wait_for("first frame", seen)
            assert abs(ann.state()["at"] - left_at) < 0.05
            ann.press("Escape", "q")
            assert ann.ended() == 0
        with playing("--world=City 2", *SMALL, home=home, machine=here) as ann:
            assert abs(ann.state()["at"] - left_at) < 0.05


def test_with_no_game_or_several_join_says_what_to_do():
    def join(machine, home):
        command = [*machine.prefix, *GAME, "join"]
        done = subprocess.run(command, env=home, cwd=ROOT, capture_output=True, check=False)
        assert done.returncode == 1
        return done.stderr.decode()

    with machines(2) as (here, there), spare_home() as home, contextlib.ExitStack() as servers:
        cable(here, there, NETWORKS[0])
        assert "No game was found on this network" in join(there, home)
        for flags in (["--world=Hidden", "--no-announce"], ["--world=Café"], ["--world=Dock"]):
            game = (*here.prefix, *GAME)
            servers.enter_context(running_server(home, [*flags, "--port=0"], game))
        said = join(there, home)
        assert re.search(r"2 games.*Café by .* at 198\.51\.100\.1:\d+; Dock by", said)
