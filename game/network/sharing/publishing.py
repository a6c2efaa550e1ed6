"""Publishing a host's packs to the players: when the game opens, and after each edit."""

import contextlib
import functools
import logging
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from content.bundles import Bundle
from engine.core.translatable import message
from game.core.errors import as_input_errors
from game.network.lan import LanOptions
from game.storage.worlds.making import make
from game.storage.worlds.opening import OpenWorld
from game.storage.worlds.request import Mods
from netcode.protocol.editions import Revision
from netcode.protocol.values import World
from netcode.sharing.pack_server import PackServer
from netcode.sharing.tls import TcpAcceptor
from netcode.transport.hosting import Hosting
from netcode.transport.mailbox import now_s

if TYPE_CHECKING:  # a server of a saved world does without Numba
    from engine.city import City

_log = logging.getLogger(__name__)


def _publish(
    hosting: Hosting, pack_server: PackServer, world: World, bundles: Sequence[Bundle]
) -> "City":
    """Publish edited packs, which is slow. The city is of `bundles`, whatever is saved since."""
    edited, _, city = make(world, bundles, lambda: None, is_kept=True)
    pack_server.set_packs(bundles)
    hosting.post(lambda host: host.revise(Revision(edited.packs, edited.probe), now_s()))
    return city


def _acceptor(lan: LanOptions) -> TcpAcceptor:
    """Listen on the game's own port number if possible, so that a firewall needs only one."""
    try:
        return TcpAcceptor(lan.bind, lan.port)
    except OSError:
        return TcpAcceptor(lan.bind)


@contextlib.contextmanager
def publishing(hosting: Hosting, opened: OpenWorld, lan: LanOptions, mods: Mods) -> Iterator[Mods]:
    """Enter this before anybody is let in. Edits to the mods that it yields go to every player."""
    with as_input_errors():
        bundles = [Bundle.read(folder) for folder in opened.folders]
    try:
        acceptor = _acceptor(lan)
    except OSError as error:
        _log.warning("packs cannot be sent to players: %s", error)  # who has them can still join
        yield mods._replace(why_kept=message("it cannot be sent to the other players"))
        return
    with contextlib.closing(PackServer(bundles, acceptor, lan.upload_bytes_s)) as pack_server:
        hosting.post(lambda host: host.share_from(pack_server))
        _log.debug("packs are sent from TCP port %d", acceptor.port)
        yield mods._replace(publish=functools.partial(_publish, hosting, pack_server, opened.world))
