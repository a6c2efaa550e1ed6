"""Facial cloning: real smiles, finding faces, and the controls' error on the game's own heads."""

import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from engine.face.cloning import MUSCLES, Controls
from engine.face.figure import FigureFactory
from engine.tracking.calibration import Calibration
from engine.tracking.files import track_files
from engine.tracking.landmarks import Landmarker
from engine.tracking.models import TrackingError, fetch_models, is_installed
from game.workshop.heads.portraits import portrait_camera
from tools.benchmarks.face_films import SIZE, film, imitation, performance
from tools.benchmarks.report import Figures, note

_FACES = Path(__file__).parents[3] / "shared" / "data" / "faces"
_HEADS, _MOVES = 8, 15  # the tracker's constants were chosen on heads 100 to 119
_RAISED_SMILE = 0.1


def real_faces(landmarker: Landmarker, folder: Path) -> Figures:
    smiles = []
    for neutral in sorted(folder.glob("*_neutral.jpg")):
        smiling = neutral.with_name(neutral.name.replace("neutral", "smiling"))
        _, second = track_files([neutral, smiling], landmarker)
        smiles.append(second.controls.smile if second.controls else 0.0)
    figures: Figures = {
        "portrait_people": len(smiles),
        "smile_raised_share": round(float(np.mean(np.array(smiles) > _RAISED_SMILE)), 3),
        "smile_median": round(float(np.median(smiles)), 2),
    }
    for name in ("single_face", "no_face"):
        start_s = time.process_time()  # of all threads, so this is the time on one core
        found = [bool(one.controls) for one in track_files([folder / f"{name}.mp4"], landmarker)]
        figures[f"{name}_ms"] = round(1000 * (time.process_time() - start_s) / len(found), 1)
        figures[f"{name}_found_share"] = round(float(np.mean(found)), 3)
    return figures


def _errors(
    video: Path, known: Sequence[Controls], landmarker: Landmarker, calibration: Calibration | None
) -> NDArray[np.float64]:
    """A frame in which no face is found counts as one at rest."""
    cloned = [one.controls or Controls() for one in track_files([video], landmarker, calibration)]
    return np.array(np.abs(np.array(cloned) - known).mean(axis=0))


def own_heads(landmarker: Landmarker, heads: int, moves: int) -> Figures:
    """Calibrate on one video of each head, and test on another."""
    errors: dict[str, list[NDArray[np.float64]]] = {"at_rest": [], "before": [], "after": []}
    figure = FigureFactory().figure
    with tempfile.TemporaryDirectory() as scratch, portrait_camera(figure(0), SIZE) as camera:
        for key in range(heads):
            camera.set_figure(figure(key))
            seen = track_files([film(camera, imitation(), Path(scratch, "keys.mp4"))], landmarker)
            pairs = zip(imitation(), seen, strict=True)
            calibration = Calibration.fitted([(a, b.features) for a, b in pairs if b.features])
            known = performance(key, moves)
            video = film(camera, known, Path(scratch, "test.mp4"))
            errors["at_rest"].append(np.abs(known).mean(axis=0))
            errors["before"].append(_errors(video, known, landmarker, None))
            errors["after"].append(_errors(video, known, landmarker, calibration))
    muscles = {
        name: np.array(rows)[:, : len(MUSCLES)].mean(axis=1) for name, rows in errors.items()
    }
    figures: Figures = {
        "cloned_heads": heads,
        "heads_bettered": int((muscles["after"] < muscles["before"]).sum()),
    }
    for name, rows in errors.items():
        each = np.mean(rows, axis=0)
        figures[f"cloning_error_{name}"] = round(float(muscles[name].mean()), 3)
        figures[f"cloning_error_{name}_deg"] = round(float(each[len(MUSCLES) :].mean()), 2)
        figures[f"cloning_errors_{name}"] = Controls(*each.round(3).tolist())._asdict()
    return figures


def measure(scale: float) -> Figures:
    if not is_installed():
        note("cloning is left out: the tracking extra is not installed")
        return {}
    try:
        landmarker = Landmarker(fetch_models(lambda _: None))
    except TrackingError as error:
        note(f"cloning is left out: {error}")
        return {}
    figures = own_heads(landmarker, max(round(_HEADS * scale), 1), max(round(_MOVES * scale), 5))
    if not _FACES.is_dir():
        note(f"real faces are left out: they are not in {_FACES}")
        return figures
    return figures | real_faces(landmarker, _FACES)
