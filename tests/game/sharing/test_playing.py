"""Whole games in which the packs travel."""

import contextlib
import os
import random
import re
import signal
from pathlib import Path

import pytest

from content.bundles import Bundle
from content.design import load_design
from engine.city import City
from engine.core.folders import HOME_VARIABLE
from engine.probe import probe_of
from game.features.reloading.host_edits import HostEdits
from game.network.lan import JoinRequest, LanOptions
from game.network.open_game import join_game, open_own_game
from game.network.sharing.guest import GuestConnection
from game.network.waiting import unseen
from game.storage.worlds.opening import WorldRequest
from game.storage.worlds.packs import id_of, read_over_default
from game.ui.menu.canvas import Writing
from netcode.protocol.editions import Revision, edition_of
from netcode.sharing.peer import Peer
from netcode.transport.mailbox import now_s
from tests.game import window
from tests.game.modding.test_reloading import HOUSE, TOWN, share_of
from tests.game.offscreen import game_of
from tests.game.party.at_the_panel import choose, texts
from tests.game.sharing.rooms import Guest, agree
from tests.netcode.real import LOOPBACK
from tools.benchmarks.dedicated import running_server, spare_home

LAN = LanOptions(bind=LOOPBACK, port=0, is_announced=False)
LAN_FLAGS = ("--bind", LOOPBACK, "--no-announce")


@pytest.fixture
def mod(make_pack):
    files = {"town.toml": TOWN, "house.cga": HOUSE.format("ff0000")}
    return make_pack(files | {"spare.bin": random.Random(1).randbytes(2_000_000)}, "red town")


def hosted(mod):
    return contextlib.closing(open_own_game(WorldRequest(packs=[str(mod)]), "Robin", LAN, unseen))


def port_of(opened_game):
    return int(opened_game.addresses[0].split(":")[1])


def card(game):
    shapes = game.get(HostEdits)._card._canvas._nodes
    return " ".join(one.text for one in shapes if isinstance(one, Writing))


@pytest.mark.slow
def test_a_host_sees_its_edit_only_when_its_guest_has_it_too(mod, same_home):
    with hosted(mod) as opened_game, contextlib.ExitStack() as stack:
        game = stack.enter_context(
            game_of(
                opened_game.city,
                host=(opened_game.hosting, opened_game.client),
                voice="silent",
                mods=opened_game.mods,
            )
        )
        stack.callback((ann := Guest(port_of(opened_game), "Ann", Peer)).connection.close)
        ann.pack_sync.consent.set()
        ann.fetch()
        ann.enter()
        (mod / "house.cga").write_text(HOUSE.format("00ff00"))
        edition = edition_of(read_over_default([str(mod)]))
        game.until(
            lambda: ann.advance().download is not ann.download and opened_game.client._told_revised
        )
        ann.advance().folders.result(60)
        assert ann.advance().download.size == len(HOUSE.format("00ff00"))
        assert (share_of(game, 0) > 0.1, share_of(game, 1) < 0.02) == (True, True)
        game.until(lambda: ann.advance() and ann.client.may_switch(edition, now_s()))
        game.until(lambda: share_of(game, 1) > 0.1)
        assert (
            opened_game.hosting.call(lambda host: host.event_log.store.world.packs).result()
            == ann.world.packs
        )


@pytest.mark.slow
def test_a_world_is_opened_to_the_lan_from_the_pause_menu_with_its_edits(mod, same_home):
    alone = open_own_game(WorldRequest(packs=[str(mod)]), "Robin", None, unseen)
    alone.lan.usual, host = LAN, (alone.hosting, alone.client)
    parts = {"hosting": alone.hosting, "mods": alone.mods, "lan": alone.lan}
    with (
        contextlib.closing(alone),
        game_of(alone.city, host=host, voice="silent", **parts) as game,
    ):
        (mod / "house.cga").write_text(HOUSE.format("00ff00"))
        game.until(lambda: game.context.city is not alone.city)
        game.press("escape")
        for caption in ("Open to LAN", "Fly about", "Open the world"):
            choose(game, caption)
        game.until(lambda: "Hosting" in texts(game))
        assert game.context.game.addresses[0] in texts(game)
        game.until(lambda: alone.client.revision)
        with contextlib.closing((ann := Guest(port_of(game.context.game), "Ann", Peer)).connection):
            ann.pack_sync.consent.set()
            ann.fetch()
            assert edition_of(ann.world.packs) == edition_of(read_over_default([str(mod)]))
            ann.enter()
            game.until(lambda: ann.advance() and not ann.client.games.may("fly"))
        assert alone.client.games.may("fly")


@pytest.mark.slow
def test_a_guest_who_never_agreed_is_asked_and_a_bad_edit_leaves_the_city(mod, same_home):
    with hosted(mod) as host, contextlib.ExitStack() as stack:
        connection = GuestConnection(
            JoinRequest([(LOOPBACK, port_of(host))], packs=[str(mod)], bind=LOOPBACK), "Ann"
        )
        opened_game = stack.enter_context(
            contextlib.closing(join_game(connection, unseen, pytest.fail))
        )
        game = stack.enter_context(
            game_of(
                opened_game.city,
                host=(host.hosting, opened_game.client),
                voice="silent",
                folders=opened_game.folders,
                pack_sync=opened_game.pack_sync,
            )
        )
        pack_server = host.hosting.call(lambda host: host._roster.pack_server).result()
        (mod / "house.cga").write_text(HOUSE.format("00ff00"))
        host.mods.publish(good := read_over_default([str(mod)]))
        game.until(lambda: "press Esc and download “red town” (1 kB)" in card(game))
        assert (pack_server.sent_bytes, share_of(game, 0) > 0.1) == (0, True)
        game.get(HostEdits).menu_row[1]()
        game.until(lambda: share_of(game, 1) > 0.1 and not card(game))

        def force(bundles, probe):
            pack_server.set_packs(bundles)
            revision = Revision(tuple(map(id_of, bundles)), probe)
            host.hosting.post(lambda host: host.revise(revision, now_s()))

        force(
            [good[0], Bundle("", {**good[1].files, "house.cga": b"Lot --> extrdue(3)"})], bytes(32)
        )
        game.until(lambda: "the host's pack 'red town'/house.cga:1:9" in card(game))
        assert (share_of(game, 1) > 0.1, game.context.is_over) == (True, False)
        force(good, bytes(32))
        game.until(lambda: game.context.is_over)
        assert "generates a different city" in opened_game.client.trouble


def test_a_pack_with_a_mistake_is_refused_like_any_other(open_room):
    (default,) = read_over_default(())
    files = {"pack.toml": 'format = 1\nname = "odd"\nversion = "1"', "town.toml": TOWN}
    files["house.cga"] = 'import x : "../../x.cga"\nLot --> x.House'
    room = open_room(default, Bundle("", {path: text.encode() for path, text in files.items()}))
    with pytest.raises(RuntimeError, match=r"Refused: the host's pack 'odd'.house\.cga:1:"):
        join_game(room.guest().connection, unseen, agree)


@pytest.mark.slow
def test_two_windows_join_a_modded_server_and_follow_its_edit(mod):
    small = ("--size=640x360", "--voice=silent", *LAN_FLAGS)
    with contextlib.ExitStack() as stack:
        flags = ("--seed=7", f"--pack={mod}", "--port=0", "--upload-limit=20", *LAN_FLAGS)
        server = stack.enter_context(running_server(stack.enter_context(spare_home()), flags))
        joining = ("join", f"{LOOPBACK}:{server.port}", *small)
        home = stack.enter_context(spare_home())
        with window.playing(*joining, home=home) as shy:
            shy.press("Escape")
            assert shy.ended() == 1
            assert "cannot be joined without “red town”" in "".join(shy.said)
            assert list(Path(home[HOME_VARIABLE]).rglob("spare.bin")) == []
        ann = stack.enter_context(window.playing(*joining, "--name=Ann", home=home))
        ann.press("Return")
        ann.wait_for("got 2.0 MB from the host, and 0 kB from other players")
        ann.wait_for("first frame")
        bob = stack.enter_context(window.playing(*joining, "--name=Bob", "--accept-packs"))
        bob.wait_for("got 0 kB from the host, and 2.0 MB from other players")
        digest = probe_of(City(7, load_design([str(mod)]))).hex()
        assert [game.wait_for("digest is (.*)")[1] for game in (ann, bob)] == [digest] * 2
        bob.until(lambda state: state["players"] == "2")

        os.kill(bob.process.pid, signal.SIGSTOP)
        (mod / "town.toml").write_text(f"{TOWN}block_width_m = 61\n")
        ann.wait_for("got 1 kB from the host")
        ann.state()
        assert not any(re.search("reloaded", line) for line in ann.said)
        os.kill(bob.process.pid, signal.SIGCONT)
        for game in (ann, bob):
            game.wait_for("reloaded")
        assert "panda3d" not in Path(f"/proc/{server.process.pid}/maps").read_text()
