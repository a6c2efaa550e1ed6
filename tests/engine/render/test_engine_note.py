from concurrent.futures import ThreadPoolExecutor

import numpy as np

from engine.render import audio
from engine.render.engine_note import EngineNote, Running
from engine.render.mixing import RATE, SoftwareMixer


def heard(running, monkeypatch):
    """Return the loudest frequency, and the level."""
    monkeypatch.setattr(audio._mixer, "mixer", mixer := SoftwareMixer())
    with ThreadPoolExecutor(1) as worker:
        note = EngineNote(worker)
    for _ in range(40):
        note.set(running, 0.1)
    samples = mixer.mix(RATE)[:, 0]
    note.close()
    return int(np.abs(np.fft.rfft(samples)).argmax()), samples.std()


def test_the_note_climbs_with_speed_and_drops_at_a_change_of_gear(monkeypatch):
    idle, first, second = (heard(Running(one, 1.0), monkeypatch)[0] for one in (0, 0.21, 0.23))
    assert idle < second < first and first > 2.5 * idle


def test_a_standing_bicycle_is_silent_and_an_idling_car_is_not(monkeypatch):
    assert heard(Running(0, has_engine=False), monkeypatch)[1] == 0
    assert heard(Running(0), monkeypatch)[1] > 300
