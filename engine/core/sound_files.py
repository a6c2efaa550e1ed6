"""Reading a sound file as one channel, a block at a time, so that memory stays small."""

import contextlib
import itertools
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.core.sound_headers import Header, container_of, header_of, log_tells_of_a_cut

HIGHEST_RATE_HZ, MOST_CHANNELS = 192_000, 8
_HIGHEST_KEPT_RATE_HZ = 48_000
_BLOCK_FRAMES = 2**15
_OPPOSED = -0.5  # the correlation below which a channel is taken to be wired the wrong way round
_LOUDEST = 1e12  # whose square is still a float
_SLACK_S = 0.25  # lossy formats state a length only roughly
_DAMAGED = "is damaged or cut short"

Block = NDArray[np.float32]  # a row for each frame, and a column for each channel


class SoundError(ValueError):
    """A sound file cannot be used. The message names the file and the cause."""


class Sound(NamedTuple):
    samples: NDArray[np.float32]  # from -1 to 1
    rate_hz: int
    warning: str  # that names the file, or ""


class _Libsndfile:
    def __init__(self, file: IO[bytes], header: Header, stack: contextlib.ExitStack) -> None:
        import soundfile

        file.seek(0)
        source = header.amended or file.fileno()
        self._sound = sound = stack.enter_context(soundfile.SoundFile(source, closefd=False))
        # Or it would seek after each read, which fails in a file of unknown length.
        sound.seekable = lambda: False
        self._stated = sound.frames if header.frames is None else header.frames
        self.rate_hz, self.channels = int(sound.samplerate), int(sound.channels)
        self.is_cut = header.is_cut or log_tells_of_a_cut(sound.extra_info)
        is_sure = sound.format not in ("FLAC", "MP3") and 0 <= sound.frames < 2**62
        self.sure_frames: int | None = sound.frames if is_sure else None

    def blocks(self) -> Iterator[Block]:
        import soundfile

        count = 0
        while True:
            block = np.full((_BLOCK_FRAMES, self.channels), np.nan, np.float32)
            try:
                block = self._sound.read(out=block)
            except soundfile.SoundFileError as error:  # what follows the sound may be junk
                block = block[~np.isnan(block[:, 0])]
                if count + len(block) < max(self._stated, 1):
                    raise SoundError(_DAMAGED) from error
                self.is_cut = not self._stated
                yield block
                return
            if not len(block):
                self.is_cut |= count + _SLACK_S * self.rate_hz < self._stated
                return
            count += len(block)
            yield block


class _Ffmpeg:
    def __init__(
        self, file: IO[bytes], name: str, demuxer: str, stack: contextlib.ExitStack
    ) -> None:
        try:
            import av
        except ImportError:
            extra = "an extra. In the game's folder: pip install -e '.[video]'"
            if demuxer in ("wav", "ogg", "caf"):
                cause = f"is {name}, but damaged, or in a coding that needs"
                raise SoundError(f"{cause} {extra}") from None
            raise SoundError(f"is {name}, which needs {extra}") from None
        self.is_cut, self.sure_frames = header_of(file).is_cut, None
        self._trouble = f"is {name}, and {_DAMAGED}"
        file.seek(0)
        try:  # Left to guess the format, FFmpeg would follow a playlist to other files.
            try:
                container = av.open(file, "r", demuxer, metadata_errors="replace")
            except TypeError:  # PyAV 19 has no such setting
                container = av.open(file, "r", demuxer)
            stack.enter_context(container)
            if not container.streams.audio:
                raise SoundError(f"is {name} with no sound in it")
            stream = container.streams.audio[0]
            self._frames = container.decode(stream)
            self._first = next(self._frames)
        except (av.FFmpegError, OSError, StopIteration) as error:
            raise SoundError(self._trouble) from error
        self.rate_hz, self.channels = self._first.sample_rate, len(self._first.layout.channels)
        is_stated = len(container.streams) == 1 and demuxer in ("mov", "matroska")
        self._stated_s = (container.duration or 0) / av.time_base if is_stated else 0.0

    def blocks(self) -> Iterator[Block]:
        import av

        floats, end_s = av.AudioResampler("flt"), 0.0
        try:
            for frame in itertools.chain([self._first], self._frames):
                end_s = (frame.time or end_s) + frame.samples / self.rate_hz
                for one in floats.resample(frame):
                    yield np.asarray(one.to_ndarray(), np.float32).reshape(-1, self.channels)
        except (av.FFmpegError, OSError) as error:
            raise SoundError(self._trouble) from error
        except ValueError as error:
            raise SoundError("changes its sample rate or its channels on the way") from error
        self.is_cut |= end_s + _SLACK_S < self._stated_s


class _Downmix:
    """The mean of the channels, with any that would cancel the loudest turned over."""

    def __init__(self, channels: int) -> None:
        self._covariance = np.zeros((channels, channels))
        self._signs = np.ones(channels, np.float32)

    def __call__(self, block: Block) -> NDArray[np.float32]:
        if not np.abs(block).max() < _LOUDEST:
            block = np.nan_to_num(block, posinf=0, neginf=0).clip(-_LOUDEST, _LOUDEST)
        if len(self._signs) == 1:
            return block[:, 0]
        sums = (np.ones(len(block), np.float32) @ block).astype(float)
        self._covariance += block.T @ block - np.outer(sums, sums) / len(block)
        powers = self._covariance.diagonal().clip(0)
        loudest = powers.argmax()
        is_opposed = self._covariance[loudest] < _OPPOSED * np.sqrt(powers * powers[loudest])
        self._signs = np.where(is_opposed, -self._signs[loudest], self._signs[loudest])
        mono: NDArray[np.float32] = block @ (self._signs / len(self._signs))
        return mono


def _seekable(path: Path, longest_s: float, stack: contextlib.ExitStack) -> IO[bytes]:
    file = stack.enter_context(path.open("rb", buffering=0))
    if file.seekable():
        return file
    copy = stack.enter_context(tempfile.TemporaryFile(buffering=0))  # noqa: SIM115
    while data := os.read(file.fileno(), 2**20):
        copy.write(data)
        if copy.tell() > 4 * MOST_CHANNELS * HIGHEST_RATE_HZ * (longest_s + 1):
            raise _too_long(longest_s)
    return copy


def _too_long(longest_s: float) -> SoundError:
    return SoundError(f"longer than the limit of {longest_s:g} s")


@contextlib.contextmanager
def _opened(path: Path, longest_s: float, lowest_rate_hz: int) -> Iterator[_Libsndfile | _Ffmpeg]:
    import soundfile

    decoder: _Libsndfile | _Ffmpeg
    try:
        with contextlib.ExitStack() as stack:
            file = _seekable(path, longest_s, stack)
            try:
                decoder = _Libsndfile(file, header_of(file), stack)
            except soundfile.SoundFileError as error:
                if not (container := container_of(file)):
                    raise SoundError("not a sound file such as WAV, FLAC, Ogg or MP3") from error
                decoder = _Ffmpeg(file, *container, stack)
            if not lowest_rate_hz <= decoder.rate_hz <= HIGHEST_RATE_HZ:
                limits = f"{lowest_rate_hz} to {HIGHEST_RATE_HZ}"
                raise SoundError(f"its sample rate is {decoder.rate_hz} Hz, outside {limits}")
            if decoder.channels > MOST_CHANNELS:
                raise SoundError(f"has more than the limit of {MOST_CHANNELS} channels")
            if (decoder.sure_frames or 0) > longest_s * decoder.rate_hz:
                raise _too_long(longest_s)
            yield decoder
    except OSError as error:
        raise SoundError(f"{path}: cannot be read: {error.strerror}") from error
    except SoundError as error:
        raise SoundError(f"{path}: {error}") from error


def _blocks(decoder: _Libsndfile | _Ffmpeg, longest_s: float) -> Iterator[Block]:
    count = 0
    for block in filter(len, decoder.blocks()):
        count += len(block)
        if count > longest_s * decoder.rate_hz:
            raise _too_long(longest_s)
        yield block
    if not count:
        raise SoundError(_DAMAGED if decoder.is_cut else "holds no sound")


def read_sound(path: Path, longest_s: float, lowest_rate_hz: int = 4000) -> Sound:
    """A rate above 48 kHz is lowered to that, since speech has nothing up there."""
    import soxr

    with _opened(path, longest_s, lowest_rate_hz) as decoder:
        rate_hz = min(decoder.rate_hz, _HIGHEST_KEPT_RATE_HZ)
        parts: Iterator[Any] = map(_Downmix(decoder.channels), _blocks(decoder, longest_s))
        if rate_hz == decoder.rate_hz:
            samples = np.concatenate(list(parts))
        else:
            resample = soxr.ResampleStream(decoder.rate_hz, rate_hz, 1).resample_chunk
            nothing = np.empty(0, np.float32)
            samples = np.concatenate([*map(resample, parts), resample(nothing, last=True)])
    samples /= max(samples.max(initial=1), -samples.min(initial=0))  # floats may pass full scale
    cut = f"{path}: seems to be cut short; it ends after {len(samples) / rate_hz:.1f} s"
    return Sound(samples, rate_hz, cut if decoder.is_cut else "")


def duration_of(path: Path, longest_s: float, lowest_rate_hz: int = 4000) -> float:
    """Return the seconds that `read_sound` would give, decoding only if the header may be wrong."""
    with _opened(path, longest_s, lowest_rate_hz) as decoder:
        return (decoder.sure_frames or sum(map(len, _blocks(decoder, longest_s)))) / decoder.rate_hz
