"""Read a face's expressions from a video, or from pictures. The first face is taken as neutral."""

import argparse
import json
from pathlib import Path
from typing import TYPE_CHECKING

from game.core.errors import InputError, as_input_errors, counted
from game.core.output import check_output

if TYPE_CHECKING:
    from engine.face.cloning import Controls
    from engine.tracking.calibration import Calibration
    from engine.tracking.files import Tracked

EXAMPLE = "everstreet head track neutral.jpg smiling.jpg --json"
_MOST_CALIBRATION_BYTES = 100_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("sources", type=Path, nargs="+", metavar="FILE", help="one video, or some pictures")
    add("--calibration", type=Path, metavar="FILE", help="one that the game has saved")
    add("--models", type=Path, metavar="DIR", help="a folder with MediaPipe's two face models")
    add("--fap", type=Path, metavar="OUT.fap", help="also write an MPEG-4 facial animation stream")
    add("--json", action="store_true", help="print one JSON object")


def run(options: argparse.Namespace) -> None:
    if options.fap:
        check_output(options.fap, [".fap"])
    tracked = _track(options)
    if options.fap:
        _write_fap(tracked, options.fap)
    frames = [_named(one.controls) if one.controls else None for one in tracked]
    if options.json:
        print(json.dumps({"frames": frames}))
        return
    if names := next(filter(None, frames), None):
        print("frame" + "".join(f"{name:>9}" for name in names))
        for number, frame in enumerate(frames, 1):
            cells = (f"{value:9.2f}" for value in frame.values()) if frame else ["  no face"]
            print(f"{number:5}{''.join(cells)}")
    print(f"A face is in {sum(map(bool, frames))} of {counted(frames, 'frame')}.")


def _track(options: argparse.Namespace) -> list["Tracked"]:
    from tqdm import tqdm

    from engine.tracking import models
    from engine.tracking.files import check_files, track_files
    from engine.tracking.landmarks import Landmarker
    from game.cli.progress import progress_bar

    with as_input_errors(models.TrackingError):
        check_files(options.sources)
    calibration = _calibration(options.calibration) if options.calibration else None
    if not models.is_installed():
        raise RuntimeError(models.NO_EXTRA)
    if not (folder := options.models or models.named_folder()):
        try:
            with progress_bar("Fetching the face models") as report:
                folder = models.fetch_models(report)
        except models.TrackingError as error:
            raise RuntimeError(error) from error
    with as_input_errors(models.TrackingError):
        tracked = track_files(options.sources, Landmarker(folder), calibration)
        return list(tqdm(tracked, "Tracking", unit=" frames", delay=2, leave=False))


def _write_fap(tracked: list["Tracked"], path: Path) -> None:
    from game.workshop.heads.fap_files import tracked_animation, write_fap

    frames = [one.controls for one in tracked]
    if not any(frames):
        raise InputError(f"{path}: is not written, since no frame has a face")
    write_fap(tracked_animation([one.at_s for one in tracked], frames), path)


def _calibration(path: Path) -> "Calibration":
    from engine.tracking.calibration import Calibration
    from engine.tracking.models import TrackingError

    try:
        with path.open("rb") as file, as_input_errors(TrackingError, path):
            return Calibration.from_json(file.read(_MOST_CALIBRATION_BYTES))
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error


def _named(controls: "Controls") -> dict[str, float]:
    return {name: round(value, 3) + 0.0 for name, value in controls._asdict().items()}
