"""Fetching the Vosk model, from a server on loopback."""

import io
import zipfile

import pytest

from engine.listening import vosk_fetch
from engine.listening.recognise import SPHINX, chosen_source
from engine.listening.sound import ListeningError
from engine.listening.vosk_fetch import fetch_vosk_model, has_vosk_model, vosk_model_folder
from tests.file_server import remote_file, serving

pytestmark = pytest.mark.usefixtures("empty_home")
WEIGHTS = bytes(range(256)) * 1000


@pytest.fixture
def files(monkeypatch):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("model/am/final.mdl", WEIGHTS)
    with serving({"model.zip": data.getvalue()}) as server:
        monkeypatch.setattr(vosk_fetch, "SOURCE", server.url)
        monkeypatch.setattr(vosk_fetch, "ARCHIVE", remote_file("model.zip", data.getvalue()))
        yield server.files


@pytest.mark.usefixtures("files")
def test_a_fetched_model_becomes_the_automatic_choice():
    assert (has_vosk_model(), chosen_source(None)) == (False, SPHINX)
    shares = []
    folder = fetch_vosk_model(shares.append)
    assert (folder / "am/final.mdl").read_bytes() == WEIGHTS
    assert (has_vosk_model(), chosen_source(None)) == (True, str(folder))
    assert shares == sorted(shares)
    assert (shares[-1], list(folder.parent.iterdir())) == (1, [folder])


def test_another_archive_than_the_known_one_leaves_nothing(files):
    files["model.zip"] = files["model.zip"][::-1]
    with pytest.raises(ListeningError, match="arrived changed"):
        fetch_vosk_model(lambda _: None)
    assert list(vosk_model_folder().parent.iterdir()) == []
