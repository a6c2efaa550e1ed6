"""The whole game, drawn offscreen, with a script in place of a keyboard and a mouse."""

import contextlib
import time

from engine.dialogue.geometry import heading_of
from engine.render.display import Display
from game.devices import Devices
from game.entering import Stage, open_session
from game.guide.talk import GuideSettings
from game.quality import Quality
from game.worlds.unsaved import local_client, unsaved_hosting

FRAME_S = 0.1
PATIENCE_S = 120
_SHORT_SIGHTED = Quality("low", (70, 100, 150), 0, 40 << 20)


class Script(Devices):
    def __init__(self):
        super().__init__()
        self.pressed, self.to_type, self.pointer = [], "", None

    def poll(self):
        pressed, self.pressed, self.typed, self.to_type = self.pressed, [], self.to_type, ""
        return pressed

    def position(self):
        return self.pointer


class Game:
    def __init__(self, session):
        self.session, self.talk, self.devices = session, session.talk, session.devices
        self.subtitles = []
        self.until(lambda: self.subtitles)

    @property
    def guide(self):
        return self.talk.cast.companion

    def frame(self):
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

    def reply(self):
        """All that is said from now until the guide falls silent."""
        self.subtitles = []
        self.until(lambda: not self.talk.is_busy)
        return " ".join(self.subtitles)

    def ask(self, text):
        if not self.session.conversation.is_open:
            self.press("e")
        self.devices.to_type = f"{text}\r"
        return self.reply()

    def follow(self):
        """Walk after the guide, as a player would, and say whether she has stopped leading."""
        pilot = self.session.pilot
        offset = self.guide.offset_from(pilot.player.position)
        pilot.heading_deg = heading_of(offset)
        self.devices.held = {"w", "lshift"} if abs(offset) > 1.5 else set()
        return self.guide.escort.mode != "lead"


@contextlib.contextmanager
def game_of(city, at=0j, size=(160, 90), samples=0, **settings):
    with contextlib.closing(Display(for_window=False)) as display:
        display.open(size, samples)
        stage = Stage(display, Script(), _SHORT_SIGHTED, GuideSettings(**settings))
        with (
            unsaved_hosting(city) as hosting,
            open_session(city, local_client(hosting), stage, at) as session,
        ):
            yield Game(session)
