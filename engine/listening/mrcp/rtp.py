"""Sound as RTP packets (RFC 3550), sent no faster than it plays."""

import io
import secrets
import socket
import struct
import time
from typing import NamedTuple

import numpy as np
import soundfile
import soxr

from engine.listening.sound import RATE

PACKET_MS = 20
_HEADER = struct.Struct("!BBHII")
_VERSION, _MARKER = 0x80, 0x80


class Codec(NamedTuple):
    name: str
    rate_hz: int
    payload_type: int
    sample_bytes: int


L16, PCMU = Codec("L16", RATE, 96, 2), Codec("PCMU", 8000, 0, 1)
CODECS = L16, PCMU  # the better first


class RtpSender:
    def __init__(self, connection: socket.socket, codec: Codec) -> None:
        self._connection, self._codec = connection, codec
        self._resampler = soxr.ResampleStream(RATE, PCMU.rate_hz, 1, dtype="int16")
        self._packet_samples = codec.rate_hz * PACKET_MS // 1000
        self._held = b""
        self._source, self._first_number, self._first_stamp = map(secrets.randbits, (32, 15, 31))
        self._sent = 0
        self._start_s = 0.0

    def send(self, pcm: bytes) -> None:
        """Return when the last whole packet is due, since a server drops what comes too early."""
        self._held += self._encoded(pcm)
        size = self._packet_samples * self._codec.sample_bytes
        while len(self._held) >= size:
            if not self._sent:
                self._start_s = time.monotonic()
            time.sleep(max(self._start_s + self._sent * PACKET_MS / 1000 - time.monotonic(), 0))
            self._connection.send(self._header() + self._held[:size])
            self._held, self._sent = self._held[size:], self._sent + 1

    def _header(self) -> bytes:
        kind = self._codec.payload_type | (0 if self._sent else _MARKER)
        stamp = self._first_stamp + self._sent * self._packet_samples
        number = self._first_number + self._sent
        return _HEADER.pack(_VERSION, kind, number % 2**16, stamp % 2**32, self._source)

    def _encoded(self, pcm: bytes) -> bytes:
        samples = np.frombuffer(pcm, "<i2")
        if self._codec.name == L16.name:
            return samples.astype(">i2").tobytes()
        narrow, file = self._resampler.resample_chunk(samples), io.BytesIO()
        soundfile.write(file, narrow, PCMU.rate_hz, "ULAW", format="RAW")
        return file.getvalue()
