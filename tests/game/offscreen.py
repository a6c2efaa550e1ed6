"""The whole game, drawn offscreen, with a script in place of a keyboard and a mouse."""

import contextlib
import dataclasses
import hashlib
import time

import numpy as np

from engine.navigation.geometry import ahead_of, heading_of
from engine.render.display import Display
from game.app.entering import Frontend, open_session
from game.app.feature_list import FEATURES
from game.core.quality import Quality
from game.features.album.collecting import Collecting
from game.features.base import SpeechFlags
from game.features.chat.feature import Chat
from game.features.guide.feature import Guides
from game.features.hud.readout import Readout
from game.features.indoors.hint import DoorHint
from game.features.multiplayer.feature import Players
from game.features.tutorial import Tutorial
from game.input.devices import Devices
from game.network.open_game import OpenGame
from game.storage.settings import Settings
from game.ui.overlay import DESIGN_SIZE
from netcode.client.client import Client
from netcode.protocol.commands import Event
from netcode.protocol.poses import Pose
from netcode.transport.mailbox import now_s
from tools.benchmarks.unsaved import local_client, unsaved_hosting

FRAME_S = 0.1
WITHOUT_LESSONS = [one for one in FEATURES if one not in (Tutorial, DoorHint, Collecting)]
PATIENCE_S = 120
_SHORT_SIGHTED = Quality("low", (70, 100, 150), 0, 40 << 20)


def changed(first, second):
    return np.abs(first - second).max(axis=2) > 24


class Script(Devices):
    def __init__(self):
        super().__init__()
        self.pressed, self.to_type, self.pointer = [], "", None

    def poll(self):
        pressed, self.pressed, self.typed, self.to_type = self.pressed, [], self.to_type, ""
        return pressed

    def position(self):
        return self.pointer


class Friend:
    """Another player, with a real client and no picture."""

    def __init__(self, client, probe, pose):
        self.client, self.pose, self.guide, self.news = client, pose, None, []
        client.enter(probe, pose)

    def advance(self):
        self.news += self.client.advance(now_s())
        self.client.move(self.pose, self.guide, now_s())

    @property
    def place_cm(self):
        return int(self.pose.at_cm.real), int(self.pose.at_cm.imag)

    def heard(self, kind):
        commands = (one.command for one in self.news if isinstance(one, Event))
        return [command for command in commands if isinstance(command, kind)]


class Game:
    def __init__(self, session, hosting):
        self.session, self.hosting, self.context = session, hosting, (context := session.context)
        self.get, self.devices, self.player = context.get, context.devices, context.player
        self.client, self.viewer, self.notices = context.client, context.viewer, context.notices
        self.talk, self.avatars = self.get(Guides).talk, self.get(Players).avatars
        self.friends, self.subtitles = [], []
        self.clock_s = 0.0  # it stands still, so that pictures can be compared
        session.clock_s = lambda _: self.clock_s
        self.until(lambda: self.subtitles)

    @property
    def guide(self):
        return self.talk.cast.companion

    @property
    def panel(self):
        return self.context.screen.panels.top

    @property
    def is_talking(self):
        return self.get(Guides).conversation.is_open

    @property
    def street(self):
        return self.get(Readout).street.text

    def change_settings(self, **changes):
        self.context.use_settings(dataclasses.replace(self.context.settings, **changes))

    @property
    def remarks(self):
        return [str(remark) for remark in self.get(Chat).log.lines]

    def frame(self):
        for friend in self.friends:
            friend.advance()
        self.session.frame(FRAME_S)
        subtitle = self.talk.performer.subtitle
        if subtitle and [subtitle] != self.subtitles[-1:]:
            self.subtitles.append(subtitle)

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE_S
        self.frame()
        while not condition():
            assert time.monotonic() < deadline, self.subtitles
            self.frame()

    def press(self, key):
        self.devices.pressed.append(key)
        self.frame()

    def type(self, text):
        self.devices.to_type = text
        self.frame()

    def click(self, right, up):
        """In the overlay's units, from the middle of the window."""
        width, height = self.viewer.display.size
        scale = min(width / DESIGN_SIZE[0], height / DESIGN_SIZE[1])
        self.devices.pointer = complex(width / 2 + right * scale, height / 2 - up * scale)
        self.press("mouse1")

    def wait_out(self, is_there):
        """In long frames, for something that passes with time."""
        deadline = time.monotonic() + PATIENCE_S
        while is_there():
            assert time.monotonic() < deadline
            self.session.frame(10 * FRAME_S)

    def fall_silent(self):
        """Until the guide has finished, and the log and every notice have gone."""
        panel, log = self.get(Guides).panel, self.get(Chat).log
        self.wait_out(lambda: panel.frame or self.notices.is_showing or log.shown)
        self.until(lambda: self.get(Readout).frame_rate.text == "10 FPS")

    def picture(self):
        self.frame()
        return np.asarray(self.viewer.display.picture().convert("RGB")).astype(int)

    def ahead(self, metres, **changes):
        """A pose so far ahead + i to the left, facing the player."""
        feet, heading_deg = self.player.state.position, self.player.heading_deg
        at_cm = feet.moved(ahead_of(heading_deg) * metres).world_cm
        return Pose(at_cm, feet.height_m, (heading_deg + 180) % 360)._replace(**changes)

    def join(self, name, pose, key=None):
        key = key or hashlib.sha256(name.encode()).digest()
        client = Client(self.hosting.local_link(key, name), key, now_s())
        self.friends.append(friend := Friend(client, self.client.offer.world.probe, pose))
        self.until(lambda: client.slot in self.client.players)
        return friend

    def leave(self, friend):
        slot = friend.client.slot
        self.friends.remove(friend)
        self.hosting.call(lambda host: host.drop(host.members[slot].channel, "it left"))
        self.until(lambda: slot not in self.client.players)

    def sees(self, friend):
        """As it is drawn, once it is where it says that it is."""
        drawn = self.avatars.friends.get(friend.client.slot)
        return drawn if drawn and abs(drawn.pose.at_cm - friend.pose.at_cm) < 2 else None

    def reply(self):
        """All that is said from now until the guide falls silent."""
        self.subtitles = []
        self.until(lambda: not self.talk.is_busy)
        return " ".join(self.subtitles)

    def ask(self, text):
        if not self.is_talking:
            self.press("e")
        self.devices.to_type = f"{text}\r"
        return self.reply()

    def follow(self):
        """Walk after the guide, as a player would, and say whether she has stopped leading."""
        player = self.player
        offset = self.guide.offset_from(player.state.position)
        player.heading_deg = heading_of(offset)
        self.devices.held = {"w", "lshift"} if abs(offset) > 1.5 else set()
        return self.guide.escort.mode != "lead"


@contextlib.contextmanager
def game_of(
    city,
    at=0j,
    size=(160, 90),
    samples=0,
    quality=_SHORT_SIGHTED,
    host=None,
    *,
    features=WITHOUT_LESSONS,
    voice=None,
    microphone=None,
    webcam=None,
    recogniser=None,
    dialogue_server=None,
    folders=(),
    player_file=None,
    **opened,
):
    """`host` is a `Hosting` and a client of it. With none, the game has a host of its own."""
    with contextlib.ExitStack() as stack:
        display = stack.enter_context(contextlib.closing(Display(for_window=False)))
        display.open(size, samples)
        devices, flags = Script(), SpeechFlags(recogniser, dialogue_server)
        devices.microphone = microphone or devices.microphone
        devices.webcam = webcam
        frontend = Frontend(display, devices, quality, Settings(voice=voice), flags)
        frontend = dataclasses.replace(frontend, player_file=player_file or frontend.player_file)
        hosting = host[0] if host else stack.enter_context(unsaved_hosting(city))
        game = OpenGame(city, folders, host[1] if host else local_client(hosting), **opened)
        session = stack.enter_context(open_session(game, frontend, at, features=features))
        yield Game(session, hosting)
