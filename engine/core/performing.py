"""The words that speech, dialogue, the face and the body have in common."""

from dataclasses import dataclass

MAX_HEADS = 8  # that packs may give their guides
LONGEST_EMOTE_S, LARGEST_EMOTE_BYTES = 60, 128 << 10
# The MPEG-4 and Oculus set.
VISEMES = ("sil", "PP", "FF", "TH", "DD", "kk", "CH", "SS", "nn", "RR", "aa", "E", "I", "O", "U")
EXPRESSIONS = ("anger", "disgust", "fear", "sadness", "smile", "surprise")
# Left and right are the performer's own.
GESTURES = (
    *("look_left", "look_right", "look_up", "look_down", "blink", "raise_brows"),
    *("turn_left", "turn_right", "turn_up", "turn_down", "tilt_left", "tilt_right", "nod", "shake"),
)
BODY_GESTURES = ("wave", "dance", "clap", "cheer", "bow", "shrug")


@dataclass(frozen=True, slots=True)
class Act:
    """An expression or a gesture, at a time from the start of its line."""

    name: str
    start_s: float
    duration_s: float
    intensity: float = 1.0
    target: tuple[complex, float] | None = None  # to point at: world centimetres, and a height
