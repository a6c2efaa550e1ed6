"""Plays a scene through a Loudspeaker. OpenAL picks its device once, so this is a process."""

import json
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from engine.render.ambience import Ambience, Levels, levels_at
from engine.render.audio import Loudspeaker
from engine.speech.cues import utterance_from

RATE_HZ = 22_050


def tone(duration_s, pitch_hz=440, beep_s=1.0):
    """It sounds for the first `beep_s` of each second."""
    times_s = np.arange(round(duration_s * RATE_HZ)) / RATE_HZ
    samples = 12_000 * np.sin(2 * np.pi * pitch_hz * times_s) * (times_s % 1 < beep_s)
    return utterance_from("", samples.astype(np.int16), RATE_HZ, [])


def frames(loudspeaker, fps=60, until_s=1e9):
    last_s = time.perf_counter()
    while loudspeaker.is_playing:
        time.sleep(1 / fps)
        before_s, last_s = last_s, time.perf_counter()
        time_s = loudspeaker.advance(last_s - before_s)
        yield time_s
        if time_s > until_s:
            break


def places(loudspeaker):
    for pitch_hz, offset, heading_deg in json.loads(sys.argv[2]):
        loudspeaker.place(offset, heading_deg)
        loudspeaker.play(tone(0.2, pitch_hz))
        list(frames(loudspeaker))
        time.sleep(0.05)


def interruptions(loudspeaker):
    loudspeaker.play(tone(1.0, 500))
    *_, paused_s = frames(loudspeaker, until_s=0.2)
    loudspeaker.pause(paused=True)
    time.sleep(0.3)
    held = loudspeaker.advance(0.3) == paused_s and loudspeaker.is_playing
    loudspeaker.pause(paused=False)
    times_s = [paused_s, *frames(loudspeaker)]
    loudspeaker.play(tone(60, 1000))
    list(frames(loudspeaker, until_s=0.1))
    loudspeaker.stop()
    time.sleep(0.8)
    return {"held": held, "times_s": times_s, "is_playing": loudspeaker.is_playing}


def by_frames(loudspeaker):
    times_s = []
    for duration_s in (0, 1, 1):
        loudspeaker.play(tone(duration_s))
        times_s.append([loudspeaker.advance(0.375) for _ in range(3)])
    return times_s


def ambience(_):
    """A busy street, and then silence."""
    with ThreadPoolExecutor(1) as worker:
        sound = Ambience(worker)
    for levels in (levels_at(1.7, 20, 30, 0.0), Levels(0.0, 0.0, 0.0)):
        for _ in range(30):
            sound.set(levels)
            time.sleep(0.02)
    sound.close()


def two_minutes(loudspeaker):
    """Each frame's time, and how many bytes the device had taken by then."""
    loudspeaker.play(tone(121.5, beep_s=0.1))
    device = Path(sys.argv[3])
    return [(time_s, device.stat().st_size) for time_s in frames(loudspeaker, int(sys.argv[2]))]


if __name__ == "__main__":
    complaints = []
    loudspeaker = Loudspeaker(complaints.append)
    result = globals()[sys.argv[1]](loudspeaker)
    loudspeaker.close()
    print(json.dumps([result, complaints]))
