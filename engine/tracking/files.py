"""The controls in every frame of a video, or in each of some pictures."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from engine.face.cloning import Controls
from engine.tracking.calibration import Calibration
from engine.tracking.expressions import ExpressionReader
from engine.tracking.features import Features, features_of
from engine.tracking.following import Follower
from engine.tracking.frames import is_picture, read_picture, video_frames
from engine.tracking.landmarks import Landmarker
from engine.tracking.models import TrackingError


class Tracked(NamedTuple):
    at_s: float  # pictures are a second apart
    controls: Controls | None = None
    features: Features | None = None


def check_files(paths: Sequence[Path]) -> None:
    for path in paths:
        try:
            path.open("rb").close()
        except OSError as error:
            raise TrackingError(f"{path}: cannot be read: {error.strerror}") from error
        if len(paths) > 1 and not is_picture(path):
            raise TrackingError(f"{path}: this is not a picture; a video must be given alone")


def track_files(
    paths: Sequence[Path], landmarker: Landmarker, calibration: Calibration | None = None
) -> Iterator[Tracked]:
    """The first face is neutral. Of several faces, the largest is taken, and then followed."""
    reader = ExpressionReader(calibration, neutral_frames=1)
    if len(paths) == 1 and not is_picture(paths[0]):
        follower, last_s = Follower(landmarker), 0.0
        for rgb, at_s in video_frames(paths[0]):
            if (points := follower.follow(rgb)[0]) is None:
                yield Tracked(at_s)
                continue
            features = features_of(points)
            yield Tracked(at_s, reader.of_frame(features, at_s - last_s), features)
            last_s = at_s
        return
    for number, path in enumerate(paths):
        if faces := landmarker.faces(read_picture(path)):
            features = features_of(faces[0])
            yield Tracked(number, reader.of_picture(features), features)
        else:
            yield Tracked(number)
