"""The game when the host fails it, over real sockets on loopback."""

import contextlib

import pytest

from engine.world.rules import GENERATOR_VERSION
from game.features.markers.feature import Marking
from netcode.host.store import StoreError
from netcode.protocol.commands import Mark, Say
from netcode.protocol.messages import Refusal
from netcode.transport.identity import Identity
from tests.game.offscreen import game_of
from tests.netcode.real import LOOPBACK, Visitor
from tools.benchmarks.unsaved import unsaved_hosting

pytestmark = pytest.mark.slow


@contextlib.contextmanager
def guest_game(city):
    with unsaved_hosting(city) as hosting:
        port = hosting.listen(Identity.new(), "", LOOPBACK, 0)
        with (
            Visitor(port, "Guest", generator=GENERATOR_VERSION) as guest,
            game_of(city, host=(hosting, guest.client), voice="silent") as game,
        ):
            yield game


def test_a_banner_stays_while_offline_and_a_kick_ends_the_game(city):
    with guest_game(city) as game:
        ada = game.join("Ada", game.ahead(3))
        slot, refusal = game.client.slot, Refusal("Back soon.", is_final=False)
        game.hosting.call(lambda host: host.refuse(host.members[slot].channel, refusal))
        game.until(lambda: game.notices.warning)
        assert game.notices.warning == "Offline, and trying again. Back soon."
        assert (game.avatars.friends, game.context.is_over) == ({}, False)
        game.press("enter")
        game.type("Still here\r")
        game.until(lambda: ada.heard(Say) and game.sees(ada) and not game.notices.warning)
        game.hosting.call(lambda host: host.kick("Guest"))
        game.until(lambda: game.context.is_over)


def test_a_banner_stays_while_the_host_cannot_save(city, monkeypatch):
    def fail(*_):
        raise StoreError("The disk is full.")

    with game_of(city, voice="silent") as game:
        with monkeypatch.context() as patch:
            patch.setattr("game.storage.worlds.store.WorldStore.append", fail)
            game.press("t")
            game.until(lambda: game.notices.warning == "The disk is full.")
        game.until(lambda: not game.notices.warning)


def test_a_guest_is_put_back_when_too_fast_and_cannot_take_anothers_marker(city):
    with guest_game(city) as game:
        ada, markers = game.join("Ada", game.ahead(5)), game.get(Marking).markers
        start = game.player.state.position
        game.player.place(start.moved(50_000 + 0j))
        game.until(lambda: abs(game.player.feet.metres_from(start.world_cm)) < 0.1)
        game.until(lambda: not game.player.is_held)
        ada.client.do(Mark(*ada.place_cm, round(100 * ada.pose.height_m), "Mine"))
        game.until(lambda: markers.shown)
        game.player.pitch_deg = -6.0
        game.press("g")
        game.until(lambda: game.notices.latest == "That marker is Ada's.")
        game.until(lambda: markers.shown)
