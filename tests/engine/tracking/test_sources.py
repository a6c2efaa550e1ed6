"""Where the tracker's models and frames come from. These tests need no model."""

import errno
import hashlib
import io
import zipfile

import numpy as np
import pytest
from PIL import Image

from engine.core.folders import HOME_VARIABLE
from engine.tracking import cameras, models, package_index
from engine.tracking.frames import read_picture, video_frames
from engine.tracking.reading import Trouble
from tests.file_server import remote_file, serving
from tests.support import need_module


@pytest.fixture
def index(tmp_path, monkeypatch):
    """pip's own index is /own, and /public stands for PyPI."""
    with zipfile.ZipFile(wheel := io.BytesIO(), "w") as archive:
        for name in (*models.DIGESTS, "other.tflite"):
            archive.writestr(f"mediapipe/modules/{name}", name)
    name = models.WHEEL.name
    page = f'<a href="../../files/{name}#sha256=0">{name}</a>'.encode()
    digests = {one: hashlib.sha256(one.encode()).hexdigest() for one in models.DIGESTS}
    with serving({"own/mediapipe/": page, f"files/{name}": wheel.getvalue()}) as server:
        monkeypatch.setattr(models, "WHEEL", remote_file(name, wheel.getvalue()))
        monkeypatch.setattr(models, "DIGESTS", digests)
        monkeypatch.setattr(package_index, "PYPI", f"{server.url}/public")
        monkeypatch.setattr(package_index, "tls_context", lambda: None)
        monkeypatch.setenv("PIP_INDEX_URL", f"{server.url}/own/")
        monkeypatch.setenv(HOME_VARIABLE, str(tmp_path))
        monkeypatch.delenv(models.MODELS_VARIABLE, raising=False)
        yield server


def test_only_the_two_models_are_kept_and_a_damaged_one_comes_again(index):
    assert models.model_folder() is None
    folder = models.fetch_models(lambda _: None)
    assert {one.name for one in models.model_folder().iterdir()} == set(models.DIGESTS)
    (folder / models.DETECTOR).write_bytes(b"")
    index.files["public/mediapipe/"] = index.files.pop("own/mediapipe/")
    models.fetch_models(lambda _: None)
    assert (folder / models.DETECTOR).read_text() == models.DETECTOR


def test_a_changed_wheel_is_refused(index):
    index.files[f"files/{models.WHEEL.name}"] = bytes(models.WHEEL.size)
    with pytest.raises(models.TrackingError, match="arrived changed"):
        models.fetch_models(lambda _: None)
    assert models.model_folder() is None


def test_a_named_folder_is_never_fetched_into(index, tmp_path, monkeypatch):
    monkeypatch.setenv(models.MODELS_VARIABLE, str(tmp_path))
    with pytest.raises(models.TrackingError, match="must hold"):
        models.fetch_models(lambda _: None)
    assert index.starts == []


UPRIGHT = np.kron(np.array([[0, 80, 160], [255, 200, 40]], np.uint8), np.ones((16, 16), np.uint8))


def test_turned_grey_and_deep_pictures_are_read_as_they_are_seen(tmp_path):
    exif = Image.Exif()
    exif[0x0112] = 6  # to be turned clockwise
    Image.fromarray(np.rot90(UPRIGHT)).save(tmp_path / "turned.png", exif=exif)
    Image.fromarray(UPRIGHT.astype(np.uint16) * 257).save(tmp_path / "deep.png")
    for name in ("turned.png", "deep.png"):
        assert np.abs(read_picture(tmp_path / name) - UPRIGHT[..., None].astype(int)).max() <= 1
    Image.new("L", (4000, 40)).save(tmp_path / "wide.png")
    assert read_picture(tmp_path / "wide.png").shape == (16, 1600, 3)


def test_a_phones_video_is_turned_upright(tmp_path):
    av = need_module("av")
    with av.open(str(tmp_path / "phone.mp4"), "w") as file:
        video = file.add_stream("h264", 25)
        video.height, video.width = UPRIGHT.T.shape
        video.set_display_rotation(-90)
        frame = av.VideoFrame.from_ndarray(np.rot90(UPRIGHT).copy(), "gray")
        file.mux([*video.encode(frame), *video.encode()])
    (frame,) = video_frames(tmp_path / "phone.mp4")
    assert np.abs(frame.rgb - UPRIGHT[..., None].astype(int)).mean() < 5


@pytest.mark.parametrize(
    ("source", "code", "trouble"),
    [
        ("0", errno.EBUSY, Trouble.BUSY),
        ("Front", errno.EBUSY, Trouble.BUSY),
        ("0", errno.ENODEV, Trouble.NO_CAMERA),
        ("1", errno.EBUSY, Trouble.NO_CAMERA),
    ],
)
def test_a_busy_camera_is_told_from_none(tmp_path, monkeypatch, source, code, trouble):
    for number in (0, 1):  # a camera, and its metadata
        (device := tmp_path / f"video{number}").mkdir()
        (device / "index").write_text(f"{number}\n")
        (device / "name").write_text("Front\n")

    def refuse(*_, **__):
        raise OSError(code, "refused")

    monkeypatch.setattr(need_module("av"), "open", refuse)
    monkeypatch.setattr(cameras, "DEVICE_FORMAT", "v4l2")
    monkeypatch.setattr(cameras, "_LINUX_DEVICES", tmp_path)
    assert cameras.cameras() == ["Front"]
    with pytest.raises(cameras.CameraError) as caught:
        cameras.open_camera(source)
    assert caught.value.trouble is trouble
