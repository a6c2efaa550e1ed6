"""Faces from measurements, beside the head builder; cloning; and alignment, beside rigid ICP."""

import argparse
import statistics
from pathlib import Path

import numpy as np

from engine.face.examples import example_heads, shipped_space
from engine.face.making import build_head, shaped_face
from engine.face.traits import random_face
from tools.benchmarks import cloning, photo_faces, scanned_heads
from tools.benchmarks.expression_traffic import expression_traffic
from tools.benchmarks.face_flaws import SHUT_M, flaws_mm
from tools.benchmarks.mrcp_hearing import answer_times
from tools.benchmarks.report import Figures, note
from tools.benchmarks.timing import timed

_SCANS = Path(__file__).parents[3] / "shared" / "data" / "heads" / "ict"
_HELD_OUT, _HELD_OUT_SEED, _FACES = 60, 1, 200
_MM_PER_CM = 10.0


def held_out_errors(count: int) -> Figures:
    """Measure the face model's errors on heads that it was not trained on."""
    space, heads = shipped_space(), example_heads(count, _HELD_OUT_SEED)[:, :-1]
    wanted = space.measure(heads)
    made = np.array([shaped_face(sizes)[0] for sizes in wanted])
    uncorrected = np.array([space.face(sizes, corrections=0) for sizes in wanted])
    errors_cm = {
        "measurement_error_mm": np.abs(space.measure(made) - wanted).mean(),
        "measurement_error_worst_mm": np.abs(space.measure(made) - wanted).max(),
        "uncorrected_error_mm": np.abs(space.measure(uncorrected) - wanted).mean(),
        "mean_face_error_mm": np.abs(space.measure(space.mean) - wanted).mean(),
        "surface_error_mm": np.linalg.norm(made - heads, axis=2).mean(),
        "mean_face_surface_error_mm": np.linalg.norm(space.mean[:-1] - heads, axis=2).mean(),
    }
    return {name: round(float(one) * _MM_PER_CM, 3) for name, one in errors_cm.items()}


def _random_faces(count: int) -> Figures:
    faces = [random_face(key) for key in range(count)]
    first_ms = [1000 * timed(build_head, face)[0] for face in faces]  # which builds each hairstyle
    again_ms = [1000 * timed(build_head, face)[0] for face in faces]
    builder_ms = [1000 * timed(example_heads, 1, seed)[0] for seed in range(9)]
    flaws = [flaws_mm(build_head(face)) for face in faces]
    limits = {"lip_gap_mm": 1000 * SHUT_M, "teeth_out_mm": 0.0, "eyes_out_mm": 0.0}
    return {
        "face_ms": round(statistics.median(again_ms), 2),
        "face_ms_p99": round(float(np.percentile(again_ms, 99)), 2),
        "first_face_ms": round(first_ms[0], 1),
        "builder_ms": round(statistics.median(builder_ms), 1),
        "face_bytes": len(faces[0].data),
        "faces": count,
        "flawed_faces": sum(any(one[name] > limits[name] for name in limits) for one in flaws),
        **{name: round(max(one[name] for one in flaws), 2) for name in limits},
    }


def run(options: argparse.Namespace) -> Figures:
    note("faces")
    figures = _random_faces(max(round(_FACES * options.scale), 4))
    figures |= held_out_errors(max(round(_HELD_OUT * options.scale), 4))
    figures |= expression_traffic()
    figures |= cloning.measure(options.scale)
    figures |= answer_times(options.scale)
    figures |= photo_faces.measure(options.scale)
    if not _SCANS.is_dir():
        note(f"alignment is left out: ICT-FaceKit's heads are not in {_SCANS}")
        return figures
    return figures | scanned_heads.measure(_SCANS, options.scale)
