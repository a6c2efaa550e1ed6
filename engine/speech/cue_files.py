"""Cues as JSON, and as the tab-separated format of Rhubarb Lip Sync."""

import json

from engine.speech.cues import Utterance

_RHUBARB_SHAPES = {
    **{"sil": "X", "PP": "A", "FF": "G", "aa": "D", "E": "C", "O": "E", "RR": "E", "U": "F"},
    **dict.fromkeys(("TH", "DD", "kk", "CH", "SS", "nn", "I"), "B"),
}


def as_json(utterance: Utterance) -> str:
    cues = [cue._asdict() for cue in utterance.cues]
    return json.dumps({"duration_s": utterance.duration_s, "cues": cues}) + "\n"


def as_rhubarb(utterance: Utterance) -> str:
    """Write a line for each change of shape, and a last one at rest that marks the end."""
    end = f"{utterance.duration_s:.2f}"
    # Times are in hundredths, and of two cues in the same one the later is kept.
    shapes = {
        f"{cue.start_s:.2f}": "H" if cue.phoneme == "l" else _RHUBARB_SHAPES[cue.viseme]
        for cue in utterance.cues
    }
    lines, last = [], None
    for time, shape in shapes.items():
        if shape != last and time != end:
            lines.append(f"{time}\t{shape}\n")
        last = shape
    return "".join(lines) + f"{end}\tX\n"


CUE_FORMATS = {".json": as_json, ".tsv": as_rhubarb}
