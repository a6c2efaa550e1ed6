"""Sound mixed into samples, for a player who is not at this machine's loudspeakers.

`Manager` and `Sound` answer the calls that audio.py makes of Panda3D's own.
"""

import functools
import io
import math
import threading
import wave
from typing import Any

import numpy as np
from numpy.typing import NDArray
from panda3d.core import AudioSound, VirtualFileSystem

RATE = 48_000


class Sound:
    def __init__(self, manager: "Manager", wav: bytes) -> None:
        self.manager, self._wav = manager, wav
        self._volume, self._loops, self._next = 1.0, False, 0
        self._pitch = 1.0
        self._offset: tuple[float, ...] | None = None
        self._full_volume_m = 1.0
        self._gains: NDArray[np.float64] | None = None  # the gains of the last block

    @functools.cached_property
    def _samples(self) -> NDArray[np.float32]:
        """Decode the samples on first use, which is on the thread that mixes."""
        import soxr

        with wave.open(io.BytesIO(self._wav)) as wav:
            samples = np.frombuffer(wav.readframes(wav.getnframes()), "<i2").astype(np.float32)
            return np.asarray(soxr.resample(samples, wav.getframerate(), RATE))

    def play(self) -> None:
        self.manager.mixer.start(self)

    def stop(self) -> None:
        self.manager.mixer.stop(self)

    def status(self) -> Any:
        return AudioSound.PLAYING if self in self.manager.mixer.playing else AudioSound.READY

    def get_time(self) -> float:
        return self._next / RATE

    def set_time(self, time_s: float) -> None:
        self._next = round(time_s * RATE)

    def get_volume(self) -> float:
        return self._volume

    def set_volume(self, volume: float) -> None:
        self._volume = volume

    def set_play_rate(self, pitch: float) -> None:
        self._pitch = pitch

    def set_loop(self, loops: bool) -> None:
        self._loops = loops

    def set_3d_min_distance(self, distance_m: float) -> None:
        self._full_volume_m = distance_m

    def set_3d_attributes(self, *offset_and_velocity: float) -> None:
        self._offset = offset_and_velocity[:3]

    def next_block(self, count: int) -> NDArray[np.float64]:
        """Return stereo samples. The level glides to its new value, since a step would click."""
        samples, places = self._samples, self._next + (np.arange(count) * self._pitch).astype(int)
        self._next += round(count * self._pitch)
        if not self._loops and self._next >= len(samples):
            self.stop()
        block = samples.take(places, mode="wrap") * (self._loops | (places < len(samples)))
        gains = self._ears() * self._volume * self.manager.volume
        before, self._gains = gains if self._gains is None else self._gains, gains
        return np.asarray(block[:, None] * np.linspace(before, gains, count))

    def _ears(self) -> NDArray[np.float64]:
        distance_m = math.hypot(*self._offset) if self._offset else 0.0
        right = 0.8 * self._offset[0] / distance_m if self._offset and distance_m else 0.0
        level = self._full_volume_m / max(distance_m, self._full_volume_m)
        return np.asarray(level * np.sqrt([(1 - right) / 2, (1 + right) / 2]))


class Manager:
    def __init__(self, mixer: "SoftwareMixer") -> None:
        self.mixer, self.volume = mixer, 1.0

    def is_valid(self) -> bool:
        return True

    def get_sound(self, file: Any, _is_placed: bool) -> Sound:
        return Sound(self, VirtualFileSystem.get_global_ptr().read_file(file, False))

    def set_volume(self, volume: float) -> None:
        self.volume = volume

    def stop_all_sounds(self) -> None:
        for sound in self.mixer.playing:
            if sound.manager is self:
                sound.stop()

    def _keep_nothing(self, *_: object) -> None:
        """There is no cache and no queue to look after."""

    set_cache_limit = uncache_sound = update = _keep_nothing


class SoftwareMixer:
    """One thread mixes, while others start and stop sounds."""

    def __init__(self) -> None:
        self.playing: frozenset[Sound] = frozenset()
        self._lock = threading.Lock()

    def start(self, sound: Sound) -> None:
        with self._lock:
            self.playing |= {sound}

    def stop(self, sound: Sound) -> None:
        with self._lock:
            self.playing -= {sound}

    def mix(self, count: int) -> NDArray[np.int16]:
        total = sum((sound.next_block(count) for sound in self.playing), np.zeros((count, 2)))
        return total.clip(-32768, 32767).astype(np.int16)
