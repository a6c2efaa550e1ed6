"""A tracked face's controls, as the 13 bytes that the host passes on with the poses.

slot u16, stamp_ms u16, a byte for each of the nine controls
"""

import struct
from collections.abc import Iterator

CONTROLS_BYTES = 9
_RECORD = struct.Struct(f"<2H{CONTROLS_BYTES}s")


def pack(slot: int, stamp_ms: int, controls: bytes) -> bytes:
    return _RECORD.pack(slot, stamp_ms, controls)


def unpack(records: bytes) -> Iterator[tuple[int, int, bytes]]:
    return _RECORD.iter_unpack(records[: len(records) // _RECORD.size * _RECORD.size])
