"""Upright RGB frames of a workable size, from pictures, videos and cameras."""

import time
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageOps, UnidentifiedImageError

from engine.tracking.models import TrackingError

if TYPE_CHECKING:
    from av import VideoFrame
    from av.container import InputContainer

_LONGEST_PICTURE_PX, _LONGEST_FRAME_PX = 1600, 960
_USUAL_FPS = 30.0
_POLL_S = 0.004


class Frame(NamedTuple):
    rgb: NDArray[np.uint8]
    at_s: float


def is_picture(path: Path) -> bool:
    """An animated GIF counts as a video."""
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(path) as picture:
            return picture.format != "MPEG" and not (
                picture.format == "GIF" and getattr(picture, "is_animated", False)
            )
    except Image.DecompressionBombError:
        return True
    except (OSError, ValueError):
        return False


def read_picture(path: Path) -> NDArray[np.uint8]:
    longest = _LONGEST_PICTURE_PX, _LONGEST_PICTURE_PX
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(path) as opened:
            opened.draft("RGB", longest)  # a huge JPEG is then decoded small
            picture = ImageOps.exif_transpose(opened)
    except UnidentifiedImageError as error:
        raise TrackingError(f"{path}: this is not a picture") from error
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        reason = getattr(error, "strerror", None) or error
        raise TrackingError(f"{path}: the picture cannot be read: {reason}") from error
    if picture.mode.startswith(("I", "F")):  # Pillow would clip these to 255, and not scale them
        levels = np.nan_to_num(np.asarray(picture, np.float32)).clip(0)
        picture = Image.fromarray((levels * (255 / (levels.max() or 1))).astype(np.uint8))
    picture = picture.convert("RGB")
    picture.thumbnail(longest)
    return np.asarray(picture)


def video_frames(path: Path) -> Iterator[Frame]:
    import av

    count = 0
    try:
        # An absolute path cannot be taken for an address, and a playlist may name only files.
        only_files = {"protocol_whitelist": "file"}
        with av.open(str(path.absolute()), options=only_files, metadata_errors="ignore") as video:
            for frame in frames_of(video) if video.streams.video else ():
                count += 1
                yield frame
    except (av.FFmpegError, OSError) as error:
        what = f"the video breaks off after {count} frames" if count else "not a picture or a video"
        raise TrackingError(f"{path}: {what}: {error.strerror}") from error
    if not count:
        raise TrackingError(f"{path}: the file has no frames of video")


def frames_of(container: "InputContainer") -> Iterator[Frame]:
    """Times start at 0 and always rise, whatever the stream's own stamps say."""
    from av.video.reformatter import VideoReformatter

    stream, reformatter = container.streams.video[0], VideoReformatter()
    if stream.codec_context is None:
        return
    stream.codec_context.thread_count = 1
    usual_s = 1 / float(stream.average_rate or _USUAL_FPS)
    at_s, stamp_s = -usual_s, None
    for frame in _decoded(container):
        step_s = 0.0 if stamp_s is None or frame.time is None else frame.time - stamp_s
        at_s, stamp_s = at_s + (step_s if 0 < step_s < 10 else usual_s), frame.time
        scale = min(_LONGEST_FRAME_PX / max(frame.width, frame.height), 1.0)
        width = max(round(frame.width * scale * (stream.sample_aspect_ratio or 1)), 1)
        height = max(round(frame.height * scale), 1)
        small = reformatter.reformat(frame, width, height, "rgb24", threads=1)
        upright = np.rot90(small.to_ndarray(), round(frame.rotation / 90))
        yield Frame(np.ascontiguousarray(upright, np.uint8), at_s)


def _decoded(container: "InputContainer") -> Iterator["VideoFrame"]:
    while True:
        try:
            yield from container.decode(video=0)
        except BlockingIOError:  # a Mac's camera does not wait for its next frame
            time.sleep(_POLL_S)
        else:
            return
