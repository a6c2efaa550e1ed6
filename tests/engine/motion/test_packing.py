"""The packed form: its segments, and what it does with bytes that are wrong."""

import base64
import contextlib
import lzma
import random

import numpy as np
import pytest

from engine.motion import packing, segments
from engine.motion.clips import Clip, Joint, Skeleton
from engine.motion.kinematics import errors_between
from engine.motion.packing import Packed, pack
from tests.mocap import waves

ARM = Skeleton(
    (
        Joint("shoulder", -1, (0, 0, 0), ("x", "Z")),
        Joint("elbow", 0, (30, 0, 0), ("Y", "X"), (0, 0, 20), ((25, 0, 0),)),
    )
)
CLIP = Clip(ARM, 1 / 30, waves(400, 4))
DATA = pack(CLIP, 1.0)
STORED = (
    "RVZDTElQAVAAAACVGJyweNqbysN22v4BAxictv8AYUyatqI4I780JyW16P/k0wxQgMmYtLBiYRQ+BROmLU3NScovZ5"
    "h82sEOtymRCyOwmeJgAmFMBOq2xKUbAPAVJJAfAAAAuXBe4QEAGrCxtraen6SkAgICAQQAAACJBVUFIwJFAAAAAwAd"
    "AAAAyANcQgEAGK2us7Oen6SkBAICAQAAAACXDwABWQk7AmMA"
)


def test_a_clip_of_the_first_format_still_opens():
    clip = Packed(base64.b64decode(STORED)).clip()
    assert (clip.skeleton, clip.frame_s) == (ARM, 0.5)
    assert errors_between(Clip(ARM, 0.5, waves(12, 4)), clip).max_error_cm <= 1


def test_a_segment_is_at_most_five_seconds_and_plays_before_the_rest_has_come():
    whole, start = Packed(DATA), Packed(DATA[: len(DATA) // 2])
    assert (whole.segment_count, whole.segment_frames * whole.frame_s <= 5) == (4, True)
    assert (start.segment(0) == whole.clip().values[:100]).all()
    with pytest.raises(ValueError, match="cut short"):
        start.clip()


def test_a_late_segment_needs_only_its_own_bytes():
    last = list(packing._chunks(DATA, len(packing.MAGIC) + 1))[-1]
    assert (segments.decode_segment(last, 100, 4) == Packed(DATA).clip().values[300:]).all()


def test_a_twist_that_moves_no_joint_is_kept_within_three_degrees():
    rod = Skeleton((Joint("rod", -1, (0, 0, 0), ("X",), tips=((25, 0, 0),)),))
    clip = Clip(rod, 1 / 30, waves(100, 1))
    assert np.abs(Packed(pack(clip, 100.0)).clip().values - clip.values).max() <= 3


def test_every_cut_and_every_changed_byte_is_refused():
    for place in range(len(DATA)):
        with pytest.raises(ValueError, match="cut short"):
            Packed(DATA[:place]).clip()
        with pytest.raises(ValueError, match=r"damaged|cut short|not a packed clip|newer"):
            Packed(DATA[:place] + bytes([DATA[place] ^ 16]) + DATA[place + 1 :]).clip()


def test_a_segment_that_is_wrong_under_a_right_check_is_refused_or_is_only_wrong():
    good = lzma.decompress(
        list(packing._chunks(DATA, 7))[1], lzma.FORMAT_RAW, filters=segments._LZMA
    )
    chance, refused = random.Random(0), 500
    for _ in range(500):
        raw = bytearray(good[: chance.choice([None, None, chance.randrange(len(good))])] or b"\0")
        raw[chance.randrange(len(raw))] = chance.choice([0, 254, 255, chance.randrange(256)])
        with contextlib.suppress(ValueError):
            data = lzma.compress(raw, lzma.FORMAT_RAW, filters=segments._LZMA)
            values, refused = segments.decode_segment(data, 100, 4), refused - 1
            assert (values.shape, np.isfinite(values).all()) == ((100, 4), True)
    assert 100 < refused < 500


def test_a_segment_that_unpacks_to_megabytes_is_refused():
    bomb = lzma.compress(bytes(4 << 20), lzma.FORMAT_RAW, filters=segments._LZMA)
    with pytest.raises(ValueError, match="not of the right length"):
        segments.decode_segment(bomb, 100, 4)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"frames": 10**9}, "wrong header"),
        ({"frame_s": float("nan")}, "wrong header"),
        ({"joints": [["a", 0, (0, 0, 0), ["X"], (0, 0, 0), []]]}, "wrong parent"),
    ],
)
def test_a_header_past_the_limits_is_refused(change, cause):
    fields = {"frames": 1, "segment_frames": 1, "frame_s": 1.0, "cm_per_unit": 1.0}
    fields |= {"joints": [["a", -1, (0, 0, 0), ["X"], (0, 0, 0), []]]} | change
    header = packing.zlib.compress(packing.msgspec.msgpack.encode(list(fields.values())))
    with pytest.raises(ValueError, match=cause):
        Packed(DATA[:7] + packing._chunk(header, 0))
