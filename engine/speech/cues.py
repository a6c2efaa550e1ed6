"""Audio with the shape of the mouth at every moment of it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.speech.phonemes import letters_of, viseme_of

Samples = NDArray[np.int16]
# An onset is when a phoneme starts, in seconds, and its IPA. A pause is "".
Onset = tuple[float, str]
# A shorter gap between words is the closure of a consonant, and the mouth does not rest in it.
_SHORTEST_PAUSE_S = 0.06


class Cue(NamedTuple):
    start_s: float
    end_s: float
    viseme: str
    phoneme: str


@dataclass(frozen=True, slots=True, eq=False)
class Utterance:
    """An utterance is mono audio, with cues that cover it without gaps."""

    text: str
    samples: Samples
    rate_hz: int
    cues: tuple[Cue, ...]

    @property
    def duration_s(self) -> float:
        return len(self.samples) / self.rate_hz

    def pitched(self, factor: float) -> "Utterance":
        """Change the playing speed, so that the timbre moves too, as a smaller throat's would."""
        rate_hz = round(self.rate_hz * factor)
        scale = self.rate_hz / rate_hz
        cues = (Cue(start_s * scale, end_s * scale, *rest) for start_s, end_s, *rest in self.cues)
        return Utterance(self.text, self.samples, rate_hz, tuple(cues))


def cues_from(onsets: Iterable[Onset], duration_s: float) -> tuple[Cue, ...]:
    """Each phoneme lasts until the next one starts."""
    starts: list[Onset] = [(0.0, "")]
    for onset_s, name in onsets:
        start_s, phoneme = max(round(onset_s, 4), starts[-1][0]), letters_of(name)
        if start_s >= duration_s:
            break
        last_s, last = starts[-1]
        if not phoneme and not last:
            continue
        if start_s == last_s or (not last and last_s and start_s - last_s < _SHORTEST_PAUSE_S):
            starts[-1] = (last_s, phoneme)
        else:
            starts.append((start_s, phoneme))
    ends = [*(start_s for start_s, _ in starts[1:]), duration_s]
    return tuple(
        Cue(start_s, end_s, viseme_of(phoneme), phoneme)
        for (start_s, phoneme), end_s in zip(starts, ends, strict=True)
        if end_s > start_s
    )


def utterance_from(text: str, samples: Samples, rate_hz: int, onsets: Iterable[Onset]) -> Utterance:
    return Utterance(text, samples, rate_hz, cues_from(onsets, len(samples) / rate_hz))


def joined(utterances: Sequence[Utterance]) -> Utterance:
    """Join utterances at the first one's rate. Times come from sample counts, and never drift."""
    import soxr

    rate_hz, count = utterances[0].rate_hz, 0
    parts: list[Samples] = []
    onsets: list[Onset] = []
    for one in utterances:
        onsets += [(count / rate_hz + cue.start_s, cue.phoneme) for cue in one.cues]
        is_alike = one.rate_hz == rate_hz
        parts.append(one.samples if is_alike else soxr.resample(one.samples, one.rate_hz, rate_hz))
        count += len(parts[-1])
    text = " ".join(one.text for one in utterances)
    return utterance_from(text, np.concatenate(parts), rate_hz, onsets)
