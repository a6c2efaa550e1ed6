"""From a client with a link to a running game: the probe, the welcome and the first view."""

import contextlib
import gc
import logging
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

from engine.city import City
from engine.navigation.first_view import first_stance
from engine.probe import probe_of
from engine.render.display import Display
from engine.sim.places import Stance
from engine.sim.position import Position
from engine.sim.surroundings import Surroundings
from game.app.feature_list import FEATURES, FeatureMaker
from game.app.loading import Loading
from game.app.session import Session
from game.core.kernels import COMPILING, load_kernels
from game.core.language import _
from game.core.quality import Quality
from game.features.base import Context, SpeechFlags
from game.input.devices import Devices
from game.network.open_game import OpenGame
from game.network.waiting import wait_until
from game.scene.local_player import LocalPlayer
from game.scene.viewer import Viewer
from game.storage.notebook import Notebook
from game.storage.place_codes import Viewpoint
from game.storage.player_file import PlayerFile
from game.storage.settings import Settings
from game.storage.viewpoints import pose_at
from game.ui.screen import Screen
from netcode.protocol.commands import SetTime
from netcode.protocol.messages import Offer
from netcode.protocol.poses import Pose
from netcode.transport.mailbox import now_s

# A worker that is between kernels gives the GIL back this soon after the frame thread asks.
_GIL_PATIENCE_S = 0.0003
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Frontend:
    """A frontend is what a game is shown on and played with."""

    display: Display
    devices: Devices
    quality: Quality
    settings: Settings = field(default_factory=Settings)
    flags: SpeechFlags = field(default_factory=SpeechFlags)
    tile_servers: Sequence[str] = ()
    edition: bytes = b""  # of the packs of the city that is shown
    player_file: PlayerFile = field(default_factory=PlayerFile)

    def viewer_of(self, city: City, hours: float) -> Viewer:
        fetcher = None
        if self.tile_servers:
            from game.network.tile_client import TileClient  # few games have a use for HTTP

            fetcher = TileClient(self.tile_servers, self.edition, city)
        return Viewer(self.display, city, self.quality, hours, fetcher=fetcher)


@contextlib.contextmanager
def smooth_frames() -> Iterator[None]:
    sys.setswitchinterval(_GIL_PATIENCE_S)
    gc.freeze()  # a full collection through Numba's objects would cost several frames
    gc.enable()
    try:
        yield
    finally:
        gc.unfreeze()


def _start(city: City, offer: Offer, at: Viewpoint | complex | None) -> Pose:
    if isinstance(at, Viewpoint):
        return pose_at(city, at)
    if offer.spot and at is None:
        return Pose.of(offer.spot)
    usual = complex(offer.world.start_x_cm, offer.world.start_y_cm)
    feet, heading_deg = first_stance(city, usual if at is None else at)
    return Pose(feet.world_cm, feet.height_m, heading_deg)


@contextlib.contextmanager
def open_session(
    game: OpenGame,
    frontend: Frontend,
    at: Viewpoint | complex | None = None,
    hours: float | None = None,
    features: Sequence[FeatureMaker] = FEATURES,
) -> Iterator[Session]:
    """Enter a game. With no `at` and no `hours`, the player goes on where they left off."""
    city, client, display = game.city, game.client, frontend.display
    with contextlib.ExitStack() as stack:
        with contextlib.closing(Loading(display, frontend.devices)) as loading:
            load_kernels(loading.reporter(_(COMPILING)))
            joining = loading.reporter(_("Starting"))
            wait_until(client, lambda: client.offer, joining)
            assert client.offer
            start = _start(city, client.offer, at)
            client.enter(probe := probe_of(city), start)
            _log.debug("the city's digest is %s", probe.hex())
            news = wait_until(client, lambda: client.status == "online", joining)
            day, clock_s = city.design.day, client.clock_s(now_s())
            if hours is not None:
                client.do(SetTime(day.first_minute(hours * 60, clock_s)))
            minute = day.minute(client.world.minute, clock_s)
            viewer = frontend.viewer_of(city, minute / 60)
            stack.callback(viewer.close)
            viewer.field_of_view_deg = frontend.settings.field_of_view_deg
            surroundings = Surroundings(city.mesher, viewer.pieces_round)
            stance = Stance(Position.at(start.at_cm, start.height_m), start.heading_deg)
            player = LocalPlayer(stance, surroundings)
            player.is_flying = start.is_flying
            if isinstance(at, Viewpoint):
                player.pitch_deg = at.pitch_deg
            viewer.load_nearer(
                viewer.view(player.eye, player.heading_deg, player.pitch_deg),
                loading.reporter(_("Building the city")),
            )
        screen = stack.enter_context(contextlib.closing(Screen(display, frontend.devices)))
        stack.enter_context(smooth_frames())
        worker = ThreadPoolExecutor(1, "features")
        notebook = Notebook(client.offer.world.probe, worker, screen.notices.post)
        setup = frontend.devices, frontend.settings, frontend.flags
        context = Context(
            game, viewer, player, screen, *setup, worker, notebook, frontend.player_file
        )
        for make in features:
            if feature := make(context):
                context.features.append(stack.enter_context(contextlib.closing(feature)))
        stack.callback(worker.shutdown)  # first, since it waits for files to be written
        yield Session(context, news)
