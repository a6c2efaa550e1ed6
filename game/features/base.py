"""What a feature is given, and the hooks by which the game loop calls it."""

from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from engine.city import City
from engine.streaming.view import View
from game.core.abilities import REFUSALS
from game.core.frame_times import FrameTimes
from game.core.language import _
from game.input.devices import Devices
from game.input.keys import Keys
from game.input.snapshot import Input
from game.network.open_game import OpenGame
from game.scene.local_player import LocalPlayer
from game.scene.preferences import apply_settings
from game.scene.viewer import Viewer
from game.storage.notebook import Notebook
from game.storage.player_file import PlayerFile
from game.storage.settings import Settings, face_of
from game.storage.viewpoints import code_at
from game.ui.screen import Screen
from netcode.client.client import News
from netcode.protocol.commands import Command
from netcode.protocol.games import Ability
from netcode.protocol.poses import Pose

Actions = Mapping[str, Callable[[], object]]  # by their names in `game.input.keys.ACTIONS`
Wanted = TypeVar("Wanted", bound="Feature")


class Frame(NamedTuple):
    elapsed_s: float
    view: View
    input: Input  # empty while a panel has the keys
    is_paused: bool


class Feature:
    """A part of the game. Every hook is optional, runs on the frame thread, and must be quick."""

    def __init__(self, context: "Context") -> None:
        self.context = context
        self.actions: Actions = {}
        self.global_actions: Actions = {}  # these work while a panel is open, too

    def receive(self, news: News) -> None:
        """Take note of one thing that the host has said."""

    def advance(self, frame: Frame) -> None:
        """Change the world. This runs once the player has moved, and while paused too."""

    def show(self, frame: Frame) -> None:
        """Place what is drawn. This runs once the scene has followed the eye."""

    def change_city(self, before: City) -> None:
        """Let go of the old city, after an edit to the packs has replaced it."""

    def change_language(self) -> None:
        """Write again any text that is kept, after the player has chosen another language."""

    def close(self) -> None:
        """Stop any threads and processes."""


class SpeechFlags(NamedTuple):
    recogniser: str | None = None
    dialogue_server: str | None = None


@dataclass
class Context:
    game: OpenGame
    viewer: Viewer
    player: LocalPlayer
    screen: Screen
    devices: Devices
    settings: Settings
    flags: SpeechFlags
    worker: Executor  # one thread, for short jobs that would hold up a frame
    notebook: Notebook
    player_file: PlayerFile
    features: list[Feature] = field(default_factory=list)
    frame_times: FrameTimes = field(default_factory=FrameTimes)
    is_over: bool = False
    wants_menu: bool = False  # once it is over; otherwise the window closes

    def __post_init__(self) -> None:
        self.client, self.notices = self.game.client, self.screen.notices
        self.use_settings(self.settings)

    @property
    def city(self) -> City:
        return self.viewer.city

    def get(self, kind: type[Wanted]) -> Wanted:
        """Find a feature that comes earlier in the list."""
        for feature in self.features:
            if isinstance(feature, kind):
                return feature
        raise LookupError(f"{kind.__name__} must be listed before the features that use it")

    def view(self) -> View:
        player = self.player
        if free := player.free_camera:
            return self.viewer.view(free.eye, free.heading_deg, free.pitch_deg, zoom=free.zoom)
        look = player.heading_deg, player.pitch_deg
        return self.viewer.view(player.camera or player.eye, *look, player.state.velocity)

    def code_at(self, pose: Pose) -> str:
        return code_at(self.city, self.game.pack_names, pose)

    def copy(self, text: str) -> None:
        self.devices.clipboard.copy(text)
        self.notices.tell(_("Copied {text}", text=text))

    def refuses(self, ability: Ability) -> bool:
        """Say whether a game forbids something. If it does, the player is told."""
        if is_forbidden := not self.client.games.may(ability):
            self.notices.tell(_(REFUSALS[ability]))
        return is_forbidden

    def send(self, command: Command) -> None:
        if not self.client.do(command):
            self.notices.tell(_("Too much is waiting for the host already, so that was not done."))

    def use_settings(self, settings: Settings) -> None:
        apply_settings(settings, self.viewer, self.devices)
        has_new_language = settings.language != self.settings.language
        self.settings, self.face = settings, face_of(settings)
        self.keys = Keys(settings.keys, self.devices.key_labels())
        for feature in self.features if has_new_language else ():
            feature.change_language()
