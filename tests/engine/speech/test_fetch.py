"""Downloading, from a server of our own."""

import functools
import hashlib
import http.server
import threading

import pytest

from engine.core.folders import HOME_VARIABLE
from engine.speech import fetch

FILES = {"voice.json": b"{}", "voice.onnx": bytes(range(256)) * 4000}


@pytest.fixture
def served(tmp_path, monkeypatch):
    folder = tmp_path / "served"
    folder.mkdir()
    for name, data in FILES.items():
        (folder / name).write_bytes(data)
    downloads = [fetch.Download(k, len(v), hashlib.sha256(v).hexdigest()) for k, v in FILES.items()]
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=folder)
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        monkeypatch.setenv(HOME_VARIABLE, str(tmp_path / "home"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setattr(fetch, "SOURCE", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setattr(fetch, "DOWNLOADS", downloads)
        yield folder
        server.shutdown()


def fetched():
    return {path.name: path.read_bytes() for path in fetch.natural_voice_path().parent.iterdir()}


def test_it_reports_progress_and_mends_only_what_is_damaged(served):
    shares = []
    assert not fetch.has_natural_voice()
    fetch.fetch_natural_voice(shares.append)
    assert (shares, len(shares) > 4, shares[-1]) == (sorted(shares), True, 1)
    assert fetch.has_natural_voice() == fetch.can_fetch_natural_voice()
    (served / "voice.onnx").unlink()
    fetch.natural_voice_path().with_name("voice.json").write_bytes(b"[]")
    fetch.fetch_natural_voice(shares.append)
    assert fetched() == FILES


@pytest.mark.parametrize("data", [None, FILES["voice.onnx"][:-1], bytes(2_000_000)], ids=range(3))
def test_a_bad_download_leaves_nothing(served, data):
    (served / "voice.onnx").unlink()
    if data:
        (served / "voice.onnx").write_bytes(data)
    with pytest.raises(fetch.FetchError, match="incomplete or changed" if data else "404"):
        fetch.fetch_natural_voice(lambda _: None)
    assert (fetched(), fetch.has_natural_voice()) == ({}, False)


@pytest.mark.usefixtures("served")
def test_an_abandoned_download_leaves_nothing():
    def abandon(share):
        if share > 0.5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fetch.fetch_natural_voice(abandon)
    assert fetched() == {}
