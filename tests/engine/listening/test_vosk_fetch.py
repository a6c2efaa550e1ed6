"""Fetching the Vosk model, from a server on loopback."""

import http.server
import io
import threading
import zipfile

import pytest

from engine.listening import vosk_fetch
from engine.listening.recognise import SPHINX, chosen_source
from engine.listening.sound import ListeningError
from engine.listening.vosk_fetch import fetch_vosk_model, has_vosk_model, vosk_model_folder

pytestmark = pytest.mark.usefixtures("empty_home")
WEIGHTS = bytes(range(256)) * 1000


def archive(name="model/am/final.mdl", content=WEIGHTS, method=zipfile.ZIP_STORED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as files:
        files.writestr(name, content)
    return data.getvalue()


def fetch_from_server(body, report=lambda _: None, status=200, missing=0):
    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(status)
            self.send_header("Content-Length", str(len(body) + missing))
            self.end_headers()
            self.wfile.write(body)

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.handle_request, daemon=True).start()
        return fetch_vosk_model(report, f"http://127.0.0.1:{server.server_port}/model.zip")


def test_a_fetched_model_becomes_the_automatic_choice():
    assert (has_vosk_model(), chosen_source(None)) == (False, SPHINX)
    shares = []
    folder = fetch_from_server(archive(), shares.append)
    assert (folder / "am/final.mdl").read_bytes() == WEIGHTS
    assert (has_vosk_model(), chosen_source(None)) == (True, str(folder))
    assert shares == sorted(shares)
    assert 0 < shares[0] < shares[-1] == 1


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        ({"body": b"", "status": 404}, "404"),
        ({"body": b"<html>"}, "not a zip"),
        ({"body": archive(), "missing": 10}, "broke off"),
        ({"body": archive("notes.txt")}, "holds no model"),
        ({"body": b"x", "missing": 2**21}, "larger than"),
        ({"body": archive(content=bytes(2**21), method=zipfile.ZIP_DEFLATED)}, "larger than"),
    ],
)
def test_a_failed_fetch_leaves_nothing(monkeypatch, reply, cause):
    monkeypatch.setattr(vosk_fetch, "MAX_BYTES", 2**20)
    with pytest.raises(ListeningError, match=cause):
        fetch_from_server(**reply)
    assert list(vosk_model_folder().parent.iterdir()) == []
