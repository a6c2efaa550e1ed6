"""Playing lines one after another, with the mouth on the audio's clock."""

from collections import deque
from collections.abc import Sequence
from concurrent.futures import Future
from dataclasses import replace
from typing import NamedTuple

from engine.dialogue.script import Line
from engine.face.acting import AT_REST, SILENCE, Delivery
from engine.face.animation import Playing
from engine.render.audio import Loudspeaker
from engine.speech.cues import Utterance
from engine.speech.lip_sync import LipTrack
from engine.speech.speaker import Speaker
from game.features.guide.transcript import Transcript


class _Queued(NamedTuple):
    line: Line
    sentences: deque[Future[Utterance]]
    least_s: float  # for a line that is only acted


def _playing(line: Line, time_s: float) -> Playing | None:
    """Of animations that overlap, the one that began last plays."""
    for act in reversed(line.acts):
        if act.name in line.animations and 0.0 <= time_s - act.start_s < act.duration_s:
            state = line.animations[act.name].at(time_s - act.start_s)
            return Playing(state, act.intensity, has_lips=not (line.text or line.recording))
    return None


class Performer:
    def __init__(self, speaker: Speaker, loudspeaker: Loudspeaker) -> None:
        self.subtitle = ""  # the latest; it outlasts its sound
        # The latest sentence or wordless animation, with the animations timed from its start.
        self.begun = Line("")
        self.transcript = Transcript()
        self.pitch = 1.0  # a factor, for the voice; recordings keep their own
        self._speaker, self._loudspeaker = speaker, loudspeaker
        self._queue: deque[_Queued] = deque()
        self._lips: LipTrack | None = None
        self._line_s = 0.0

    @property
    def is_busy(self) -> bool:
        return bool(self._queue)

    def say(self, lines: Sequence[Line]) -> None:
        """Queue lines after those that are already being said."""
        self.transcript.add(" ".join(line.text for line in lines if line.text))
        for line in lines:
            if line.recording:
                sentences = self._speaker.prepare_recording(line.recording, line.text or None)
            else:
                sentences = self._speaker.prepare(line.text)
            acted_s = max((act.start_s + act.duration_s for act in line.acts), default=0.0)
            self._queue.append(_Queued(line, deque(sentences), 0.0 if sentences else acted_s))

    def interrupt(self) -> None:
        self._speaker.cancel()
        self._loudspeaker.stop()
        self._queue.clear()
        self._lips, self._line_s, self.subtitle = None, 0.0, ""

    def advance(self, elapsed_s: float) -> Delivery:
        if not self._queue:
            return AT_REST
        time_s = self._loudspeaker.advance(elapsed_s)
        if not self._loudspeaker.is_playing:
            self._lips, time_s = self._start_next(), 0.0
        if not self._queue:
            return AT_REST
        line, _, least_s = self._queue[0]
        if least_s and line.animations and not self._line_s:
            self._begin("")
        if self._lips or least_s:  # acts wait while the voice gets ready
            self._line_s += elapsed_s
        visemes = self._lips.weights(time_s) if self._lips else SILENCE
        playing = _playing(line, self._line_s) if line.animations else None
        return Delivery(visemes, self._line_s, line.acts, line.affect, playing=playing)

    def _begin(self, text: str) -> None:
        line, now_s = self._queue[0].line, self._line_s
        animated = (one for one in line.acts if one.name in line.animations)
        acts = [replace(one, start_s=one.start_s - now_s) for one in animated]
        self.begun = Line(text, acts=tuple(one for one in acts if one.start_s + one.duration_s > 0))

    def _start_next(self) -> LipTrack | None:
        queue = self._queue
        while queue and not queue[0].sentences and self._line_s >= queue[0].least_s:
            queue.popleft()
            self._line_s = 0.0
        if not (queue and queue[0].sentences and queue[0].sentences[0].done()):
            return None
        utterance = queue[0].sentences.popleft().result()
        if not queue[0].line.recording:
            utterance = utterance.pitched(self.pitch)
        self._loudspeaker.play(utterance)
        self.subtitle = utterance.text
        self._begin(utterance.text)
        return LipTrack(utterance.cues)
