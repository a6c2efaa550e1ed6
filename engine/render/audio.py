"""Playing sound: loops, and speech from a place with the clock that the mouth follows."""

import atexit
import contextlib
import io
import itertools
import math
import os
import wave
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from panda3d.core import (
    AudioManager,
    AudioSound,
    Filename,
    VirtualFileMountRamdisk,
    VirtualFileSystem,
    load_prc_file_data,
)

from engine.core.translatable import message
from engine.render.mixing import Manager, SoftwareMixer
from engine.speech.cues import Utterance
from engine.speech.recordings import write_wav

SOUND_ADVICE = "Connect speakers or headphones, and check the system's sound settings."
_FULL_VOLUME_M = 5.0  # beyond it, the level halves with each doubling of the distance
_LARGEST_LEAD_S = 0.1
_EASING = 0.3
_numbers = itertools.count()  # a name that is used again gives the old sound, from a cache


class SpeechClock:
    """The clock follows the audio's time where that moves, and the frames' time in between."""

    def __init__(self) -> None:
        self.time_s = self._reading_s = 0.0

    def advance(self, elapsed_s: float, reading_s: float | None) -> None:
        if reading_s is None or reading_s == self._reading_s:
            self.time_s += elapsed_s
            return
        self._reading_s = reading_s
        # A little ahead, the mouth waits. After a stall, it goes back to where the sound is.
        if not 0 < self.time_s - reading_s < _LARGEST_LEAD_S:
            self.time_s = reading_s


@contextlib.contextmanager
def _quiet_stderr() -> Iterator[None]:
    """With no sound card, ALSA and OpenAL print twenty lines from C."""
    with contextlib.ExitStack() as undo:
        with contextlib.suppress(OSError), Path(os.devnull).open("wb") as nowhere:
            kept = os.dup(2)  # fails where there is no console
            undo.callback(os.close, kept)
            undo.callback(os.dup2, kept, 2)
            os.dup2(nowhere.fileno(), 2)
        yield


class _Mixer:
    """Each loudspeaker has a manager of its own, and one volume rules them all."""

    def __init__(self) -> None:
        self.volume = 1.0
        self.managers: list[Any] = []
        self.mixer: SoftwareMixer | None = None


_mixer = _Mixer()


def set_master_volume(volume: float) -> None:
    """Set the volume, from 0 to 1, of what is playing and of all that is played later."""
    _mixer.volume = volume
    for manager in _mixer.managers:
        manager.set_volume(volume)


def play_into(mixer: SoftwareMixer | None) -> None:
    """Send players of sound that are made from now on to `mixer`, in place of the sound card."""
    _mixer.mixer = mixer


def _open_manager() -> Any:
    if _mixer.mixer:
        return Manager(_mixer.mixer)
    settings = ("audio-library-name p3openal_audio", "notify-level-audio fatal")
    load_prc_file_data("audio", "\n".join(settings))
    with _quiet_stderr():
        manager = AudioManager.create_AudioManager()
    atexit.register(manager.shutdown)  # Otherwise OpenAL complains at exit.
    return manager


def has_sound_card() -> bool:
    return bool(_open_manager().is_valid())


class _Player:
    """A player has an audio manager, and a disk in memory for it to read sounds from."""

    def __init__(self) -> None:
        self._manager = _open_manager()
        self._manager.set_cache_limit(0)
        self._manager.set_volume(_mixer.volume)
        _mixer.managers.append(self._manager)
        self._files = VirtualFileSystem.get_global_ptr()
        self._disk, self._folder = VirtualFileMountRamdisk(), f"/sounds-{next(_numbers)}"
        self._files.mount(self._disk, self._folder, 0)

    def close(self) -> None:
        self._manager.stop_all_sounds()
        self._files.unmount(self._disk)
        _mixer.managers = [one for one in _mixer.managers if one is not self._manager]

    def _store(self, wav: io.BytesIO) -> Any:
        file = Filename(f"{self._folder}/{next(_numbers)}.wav")
        self._files.write_file(file, wav.getvalue(), False)
        return file

    def _sound_of(self, samples: NDArray[np.int16], rate: int) -> Any:
        with wave.open(data := io.BytesIO(), "wb") as wav:
            wav.setparams((1, 2, rate, 0, "NONE", ""))
            wav.writeframes(samples.astype("<i2").tobytes())
        return self._manager.get_sound(self._store(data), False)


class Effects(_Player):
    """These short sounds are made from their names, each when it is first played."""

    def __init__(self, make: Callable[[str], NDArray[np.int16]], rate: int) -> None:
        super().__init__()
        self._make, self._rate = make, rate
        self._sounds: dict[str, Any] = {}

    def play(self, name: str) -> None:
        if self._manager.is_valid():
            if name not in self._sounds:
                self._sounds[name] = self._sound_of(self._make(name), self._rate)
            self._sounds[name].set_time(0.0)
            self._sounds[name].play()

    def advance(self) -> None:
        self._manager.update()


class Loops(_Player):
    """These sounds repeat for ever, each at a level of its own."""

    def __init__(self) -> None:
        super().__init__()
        self.can_play = bool(self._manager.is_valid())
        self._sounds: list[Any] = []

    def start(self, loops: Sequence[NDArray[np.int16]], rate: int) -> None:
        for samples in loops:
            sound = self._sound_of(samples, rate)
            sound.set_loop(True)
            sound.set_volume(0.0)
            sound.play()
            self._sounds.append(sound)

    def set_pitch(self, index: int, pitch: float) -> None:
        for sound in self._sounds[index : index + 1]:
            sound.set_play_rate(pitch)

    def ease_towards(self, levels: Sequence[float]) -> None:
        for sound, level in zip(self._sounds, levels, strict=False):
            sound.set_volume(sound.get_volume() + _EASING * (level - sound.get_volume()))
        self._manager.update()


class Loudspeaker(_Player):
    """A loudspeaker plays one utterance at a time. Call `advance` once a frame."""

    def __init__(self, notify: Callable[[str], None]) -> None:
        self._notify: Callable[[str], None] | None = notify
        super().__init__()
        self._sound: Any = None
        self._file: Any = None
        self._clock, self._duration_s = SpeechClock(), 0.0
        self._is_paused = False
        self._offset = (0.0, 0.0, 0.0)

    @property
    def is_playing(self) -> bool:
        """An utterance is playing until it ends or is stopped, even while paused."""
        return self._clock.time_s < self._duration_s

    def play(self, utterance: Utterance) -> None:
        """Play an utterance from its start, in place of whatever was playing."""
        self.stop()
        self._duration_s = utterance.duration_s
        if utterance.samples.any():
            self._load(utterance)
        if self._sound is not None and not self._is_paused:
            self._sound.play()

    def _load(self, utterance: Utterance) -> None:
        if self._manager.is_valid():
            data = io.BytesIO()
            write_wav(utterance, data)
            self._file = self._store(data)
            self._sound = self._manager.get_sound(self._file, True)
            self._sound.set_3d_min_distance(_FULL_VOLUME_M)
            self._sound.set_3d_attributes(*self._offset, 0, 0, 0)
        elif self._notify:
            self._notify(message("There is no sound output, so speech is shown as subtitles only."))
            self._notify = None

    def stop(self) -> None:
        if self._sound is not None:
            self._sound.stop()
            self._sound = None
            self._manager.uncache_sound(self._file)
            self._files.delete_file(self._file)
        self._clock, self._duration_s = SpeechClock(), 0.0

    def advance(self, elapsed_s: float) -> float:
        """Return the time within the utterance, which stays at its end once it is over."""
        if self.is_playing and not self._is_paused:
            self._manager.update()
            is_heard = self._sound is not None and self._sound.status() == AudioSound.PLAYING
            self._clock.advance(elapsed_s, self._sound.get_time() if is_heard else None)
        return min(self._clock.time_s, self._duration_s)

    def pause(self, *, paused: bool) -> None:
        if paused == self._is_paused:
            return
        self._is_paused = paused
        if self._sound is None or not self.is_playing:
            return
        if paused:
            self._sound.stop()
        else:
            self._sound.set_time(self._clock.time_s)
            self._sound.play()

    def place(self, offset: tuple[float, float, float], heading_deg: float) -> None:
        """`offset` is metres east, north and up from a listener whose heading is from north."""
        east, north, up = offset
        cosine, sine = math.cos(math.radians(heading_deg)), math.sin(math.radians(heading_deg))
        # The listener stays at the origin and faces along y, so the sound moves round it.
        self._offset = (east * cosine - north * sine, east * sine + north * cosine, up)
        if self._sound is not None:
            self._sound.set_3d_attributes(*self._offset, 0, 0, 0)

    def close(self) -> None:
        self.stop()
        super().close()
