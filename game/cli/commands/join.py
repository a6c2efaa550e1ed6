"""Join a game on the LAN. With no address, it looks for one."""

import argparse
import contextlib
import functools
import gc
import logging
import time
from typing import TYPE_CHECKING

from game.cli.flags.common import add_world_flags
from game.cli.flags.network import add_lan_flags
from game.cli.flags.player import add_player_flags
from game.core.errors import InputError, as_input_errors
from game.network.lan import JoinRequest, LanOptions

if TYPE_CHECKING:
    from netcode.transport.discovery import Game

EXAMPLE = "everstreet join den.local --name Ann --password swordfish"
_LOOKING_S = 10.0
_GRACE_S = 0.6  # how long to wait for others after one game has answered
_log = logging.getLogger(__name__)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("address", nargs="?", metavar="HOST[:PORT]", help="a name or an address")
    network = add_lan_flags(parser)
    network.add_argument(
        "--accept-packs", action="store_true", help="download the host's packs without asking"
    )
    network.add_argument(
        "--trust-new-host", action="store_true", help="join although its certificate has changed"
    )
    add_world_flags(parser, has_seed=False)
    parser.set_defaults(at=None)
    add_player_flags(parser)


def _look(lan: LanOptions) -> list["Game"]:
    from engine.world.rules import GENERATOR_VERSION
    from netcode.transport.discovery import Finder

    _log.info("looking for games on this network")
    deadline_s = time.monotonic() + _LOOKING_S
    with contextlib.closing(Finder(GENERATOR_VERSION, lan.bind)) as finder:
        while not finder.games() and time.monotonic() < deadline_s:
            time.sleep(0.02)
        time.sleep(_GRACE_S)
        return finder.games()


def _addresses(options: argparse.Namespace, lan: LanOptions) -> tuple[tuple[str, int], ...]:
    from netcode.transport.udp import parse_address, shown

    if options.address is not None:
        with as_input_errors(ValueError):
            return (parse_address(options.address, lan.port),)
    if not lan.is_announced:
        raise InputError("with --no-announce no game can be found, so give its HOST[:PORT]")
    games = _look(lan)
    if not games:
        raise RuntimeError(
            "No game was found on this network. If one is running, a firewall or the Wi-Fi may "
            "block mDNS: give the address that the host's pause menu shows."
        )
    listed = [f"{one.world} by {one.host} at {shown(one.addresses[0])}" for one in games]
    if len(games) > 1:
        raise RuntimeError(f"There are {len(games)} games; give one's address: {'; '.join(listed)}")
    _log.info("found %s", listed[0])
    return games[0].addresses


def run(options: argparse.Namespace) -> None:
    gc.disable()  # until the city has loaded: collecting would be a tenth of the wait
    lan = LanOptions.of(options)
    addresses = _addresses(options, lan)
    from game.app.launch import launch, settings_for
    from game.network.open_game import join_game
    from game.network.sharing.guest import GuestConnection
    from game.network.waiting import unseen
    from netcode.protocol.messages import CHANGED_CERTIFICATE

    settings = settings_for(options)
    consents = options.trust_new_host, options.accept_packs
    call = JoinRequest(addresses, lan.password, options.pack, lan.bind, *consents)
    with contextlib.closing(GuestConnection(call, settings.name)) as guest:
        try:
            guest.await_offer(unseen)  # so that a refusal opens no window
        except RuntimeError as error:
            if str(error).startswith(CHANGED_CERTIFICATE):
                raise RuntimeError(f"{error} If you expected that, add --trust-new-host.") from None
            raise
        launch(options, settings, lan, functools.partial(join_game, guest))
