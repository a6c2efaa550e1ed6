"""Downloading, from a server of our own."""

import ssl

import pytest

from engine.core.downloading import tls_context
from engine.core.folders import HOME_VARIABLE
from engine.speech import fetch
from tests.file_server import remote_file, serving

MODEL = bytes(range(251)) * 4000
FILES = {"voice.json": b"{}", "voice.onnx": MODEL}


@pytest.fixture
def server(tmp_path, monkeypatch):
    with serving(FILES) as server:
        monkeypatch.setenv(HOME_VARIABLE, str(tmp_path / "home"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setattr(fetch, "SOURCES", [f"{server.url}/no-such-commit", server.url])
        monkeypatch.setattr(fetch, "DOWNLOADS", [remote_file(*one) for one in FILES.items()])
        yield server


def fetched():
    return {path.name: path.read_bytes() for path in fetch.natural_voice_path().parent.iterdir()}


def stop_half_way():
    def report(share):
        if share > 0.5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fetch.fetch_natural_voice(report)
    return len(fetched()["voice.onnx.part"])


def test_it_reports_progress_and_mends_only_what_is_damaged(server):
    shares = []
    assert not fetch.has_natural_voice()
    fetch.fetch_natural_voice(shares.append)
    assert (shares, len(shares) > 4, shares[-1]) == (sorted(shares), True, 1)
    assert fetch.has_natural_voice() == fetch.can_fetch_natural_voice()
    del server.files["voice.onnx"]
    fetch.natural_voice_path().with_name("voice.json").write_bytes(b"[]")
    fetch.fetch_natural_voice(shares.append)
    assert fetched() == FILES


@pytest.mark.parametrize(
    ("data", "cause"),
    [(None, "404"), (MODEL[:-1], "broke off"), (bytes(2_000_000), "changed")],
    ids=range(3),
)
def test_a_bad_download_gives_no_voice_and_spoils_no_later_one(server, data, cause):
    server.files["voice.onnx"] = data
    with pytest.raises(fetch.FetchError, match=cause):
        fetch.fetch_natural_voice(lambda _: None)
    assert not fetch.has_natural_voice()
    server.files = FILES
    fetch.fetch_natural_voice(lambda _: None)
    assert fetched() == FILES


@pytest.mark.parametrize("has_ranges", [True, False])
def test_a_stopped_download_goes_on_from_where_it_was(server, has_ranges):
    kept, server.has_ranges = stop_half_way(), has_ranges
    fetch.fetch_natural_voice(lambda _: None)
    assert (fetched(), server.starts) == (FILES, [0, 0, kept * has_ranges])


@pytest.mark.parametrize("size", [1000, len(MODEL), 2 * len(MODEL)])
def test_a_damaged_part_is_fetched_again(server, size):
    stop_half_way()
    fetch.natural_voice_path().with_name("voice.onnx.part").write_bytes(bytes(size))
    fetch.fetch_natural_voice(lambda _: None)
    assert (fetched(), server.starts[-1]) == (FILES, 0)


def test_there_are_roots_where_the_system_has_none(monkeypatch):
    monkeypatch.setattr(ssl.SSLContext, "load_default_certs", lambda *_: None)
    context = tls_context()
    assert (len(context.get_ca_certs()) > 50, context.verify_mode) == (True, ssl.CERT_REQUIRED)
