"""Listing and opening cameras, through FFmpeg's device of each system."""

import errno
import sys
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from engine.tracking.reading import Trouble

if TYPE_CHECKING:
    from av.container import InputContainer

DEVICE_FORMAT = {"win32": "dshow", "darwin": "avfoundation"}.get(sys.platform, "v4l2")
_LINUX_DEVICES = Path("/sys/class/video4linux")
# A camera refuses a mode that it lacks. AVFoundation's own default, 29.97 FPS, is often one.
_MODES: tuple[dict[str, str], ...] = (
    {"video_size": "640x480", "framerate": "30"},
    {"framerate": "30"},
    {},
)


class CameraError(Exception):
    def __init__(self, trouble: Trouble) -> None:
        super().__init__(trouble.name)
        self.trouble = trouble


class Camera(NamedTuple):
    name: str
    address: str  # as FFmpeg opens it


def cameras() -> list[str]:
    """Name the cameras, without switching any on. Windows and macOS may take a second."""
    return [one.name for one in _listed()]


def open_camera(source: str) -> "InputContainer":
    """Open a camera by its name or its place in `cameras()`. An empty source is the first."""
    import av

    listed = _listed()
    numbered = {str(number): one for number, one in enumerate(listed)}
    camera = next((one for one in listed if source in one), numbered.get(source or "0"))
    if camera is None:
        raise CameraError(Trouble.NO_CAMERA)
    codes = set()
    for mode in _MODES:
        try:
            return av.open(camera.address, "r", format=DEVICE_FORMAT, options=mode)
        except (av.FFmpegError, OSError) as error:
            codes.add(error.errno)
    # Windows and macOS give one code for every refusal, so a listed camera counts as busy.
    is_gone = codes <= {errno.ENOENT, errno.ENODEV, errno.ENXIO}
    raise CameraError(Trouble.NO_CAMERA if is_gone else Trouble.BUSY)


def _listed() -> list[Camera]:
    return _linux_cameras() if DEVICE_FORMAT == "v4l2" else _ffmpeg_cameras()


def _linux_cameras() -> list[Camera]:
    found = []
    for device in sorted(_LINUX_DEVICES.glob("video*"), key=lambda one: (len(one.name), one.name)):
        try:
            if (device / "index").read_text("utf-8").strip() == "0":  # later ones carry metadata
                name = (device / "name").read_text("utf-8", "replace").strip()
                found.append(Camera(name, f"/dev/{device.name}"))
        except OSError:  # it has just been unplugged
            continue
    return found


def _ffmpeg_cameras() -> list[Camera]:
    try:
        import av
    except ImportError:
        return []
    try:
        devices = av.enumerate_input_devices(DEVICE_FORMAT)
    except (av.FFmpegError, OSError, ValueError):
        return []
    prefix = "video=" if DEVICE_FORMAT == "dshow" else ""
    return [
        Camera(one.description, prefix + one.name)
        for one in devices
        if "video" in one.media_types and not one.description.startswith("Capture screen")
    ]
