"""Saying aloud what came as text. Each peer makes the voice, and the lips' cues with it."""

from collections import deque
from typing import NamedTuple

from engine.dialogue.script import Line
from engine.face.acting import AT_REST, Delivery
from engine.render.audio import Loudspeaker
from engine.sim.position import Position
from engine.speech.speaker import Speaker
from game.features.guide.performer import Performer
from netcode.protocol.poses import Pose

MOST_WAITING = 3  # older lines are dropped, so that the voice never falls far behind the text
_FAINTEST_M = 15.0  # a voice from further off keeps its direction, and gets no fainter
_MOUTH_M = 1.55


class Saying(NamedTuple):
    key: bytes  # of the player, or of the player whose guide it is
    text: str
    pitch: float = 1.0
    acted: Line | None = None  # the text, with what her face does meanwhile


class RemoteVoice:
    """A remote voice says one player's line at a time, and queues the rest."""

    def __init__(self, speaker: Speaker) -> None:
        self.waiting: deque[Saying] = deque(maxlen=MOST_WAITING)
        self.key: bytes | None = None  # whose line it is just now
        self.delivery: Delivery = AT_REST
        # The player's own guide has told them if there is no sound.
        self._loudspeaker = Loudspeaker(lambda _: None)
        self._performer = Performer(speaker, self._loudspeaker)

    @property
    def subtitle(self) -> str:
        return self._performer.subtitle if self.key else ""

    def advance(self, elapsed_s: float) -> None:
        performer = self._performer
        if not performer.is_busy:
            self.key, performer.subtitle = None, ""
            if self.waiting:
                self.key, text, performer.pitch, acted = self.waiting.popleft()
                performer.say([acted or Line(text)])
        self.delivery = performer.advance(elapsed_s)

    def place(self, speaker: Pose | None, eye: Position, heading_deg: float) -> None:
        """Place the voice. A speaker who is out of sight is heard from no direction."""
        flat = -eye.metres_from(speaker.at_cm) if speaker else 0j
        rise_m = speaker.height_m + _MOUTH_M - eye.height_m if speaker else 0.0
        share = _FAINTEST_M / max(abs(flat) + abs(rise_m), _FAINTEST_M)
        self._loudspeaker.place((flat.real * share, flat.imag * share, rise_m * share), heading_deg)

    def close(self) -> None:
        self._loudspeaker.close()
