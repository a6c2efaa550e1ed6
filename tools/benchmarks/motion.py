"""Packing motion capture, beside the paper's codec and a general compressor; and playing it."""

import argparse
import lzma
from dataclasses import replace
from pathlib import Path

from content.motion.amc import read_amc
from content.motion.bvh import read_bvh
from engine.body.emotes import emote_of
from engine.motion import indexing
from engine.motion.clips import Clip
from engine.motion.kinematics import errors_between, poses_of
from engine.motion.packing import Packed, pack
from tools.benchmarks.avatars import measure_avatars
from tools.benchmarks.report import Figures, note
from tools.benchmarks.timing import timed

_CLIPS = Path(__file__).parents[3] / "shared" / "data" / "mocap"
_BOUND_CM = 1.0
_TIMED_S = 3.0  # of each spell with the avatars near or far
_SEARCHED, _SEGMENT_ROWS, _MOST_SHARE = "02_01", (30, 60, 90, 120), 0.88  # as in the paper


def _papers(clip: Clip, quality: indexing.IndexingSettings, label: str) -> Figures:
    data = indexing.encode(clip, quality)
    made = replace(clip, values=indexing.decode(data))
    poses = (poses_of(one.skeleton, one.values) for one in (clip, made))
    return {
        f"{label}_bytes": len(data),
        f"{label}_def_cm": round(indexing.displacement_error(*poses), 1),
        f"{label}_max_error_cm": round(errors_between(clip, made).max_error_cm, 1),
    }


def _measure(clip: Clip) -> Figures:
    pack_s, data = timed(pack, clip, _BOUND_CM)
    decode_s, made = timed(lambda: Packed(data).clip(), times=9)
    frames = len(clip.values)
    poses = (poses_of(one.skeleton, one.values) for one in (clip, made))
    return {
        "frames": frames,
        "raw_bytes": clip.raw_bytes,
        "packed_bytes": len(data),
        "ratio": round(clip.raw_bytes / len(data), 1),
        **{name: round(one, 3) for name, one in errors_between(clip, made)._asdict().items()},
        "def_cm": round(indexing.displacement_error(*poses), 1),
        "pack_s": round(pack_s, 2),
        "decode_over_real_time": round(clip.duration_s / decode_s),
        "xz_bytes": len(lzma.compress(clip.values.T.astype("f4").tobytes())),
        **_papers(clip, indexing.IndexingSettings(1, frames, 0.0), "indexed"),
        **_papers(clip, indexing.IndexingSettings(1, frames), "sparsed"),
    }


def run(options: argparse.Namespace, timed_s: float = _TIMED_S) -> Figures:
    note("motion")
    amc, bvh = (sorted(_CLIPS.glob(f"{kind}/*.{kind}")) for kind in ("amc", "bvh"))
    if not amc:
        raise RuntimeError(f"there are no clips in {_CLIPS / 'amc'}")
    amc, bvh = (paths[: max(round(len(paths) * options.scale), 1)] for paths in (amc, bvh))
    clips = {one.stem: read_amc(one) for one in amc} | {one.stem: read_bvh(one) for one in bvh}
    each = {name: _measure(clip) for name, clip in clips.items()}

    def ratio(size: str) -> float:
        raw, packed = (sum(each[one.stem][key] for one in amc) for key in ("raw_bytes", size))
        return float(round(raw / packed, 1))

    figures: Figures = {
        "ratio": ratio("packed_bytes"),
        "sparsed_ratio": ratio("sparsed_bytes"),
        "xz_ratio": ratio("xz_bytes"),
        "max_error_cm": max(one["max_error_cm"] for one in each.values()),
        "max_error_deg": max(one["max_error_deg"] for one in each.values()),
        "decode_over_real_time": min(one["decode_over_real_time"] for one in each.values()),
        "clips": each,
    }
    walk = clips.get(_SEARCHED)
    if walk and (best := indexing.best_quality(walk, _SEGMENT_ROWS, _MOST_SHARE)):
        figures["search"] = best.quality._asdict() | _papers(walk, best.quality, "best")
    return figures | {"avatars": measure_avatars(options, emote_of(clips[amc[-1].stem]), timed_s)}
