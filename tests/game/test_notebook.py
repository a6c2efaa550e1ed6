import codecs
from concurrent.futures import ThreadPoolExecutor

import pytest

from game.storage.notebook import Bookmark, Notebook

pytestmark = pytest.mark.usefixtures("own_notebooks")

PROBE = bytes(32)
FORMAT_1 = """{"format": 1, "best_score": 4100,
"bookmarks": [{"name": "Café \\"Zoë\\"", "code": "ABC"}],
"finds": [{"street": "A", "neighbourhood": "B", "code": "C", "points": 9, "date": "2026-01-02"}]}
"""


def opened(contents, notices, worker=None):
    folder = Notebook(PROBE, None, pytest.fail).folder
    folder.mkdir(parents=True)
    (folder / "notebook.json").write_bytes(contents)
    return Notebook(PROBE, worker, notices.append)


@pytest.mark.parametrize(
    "contents",
    [
        FORMAT_1.encode(),
        codecs.BOM_UTF8 + FORMAT_1.replace("\n", "\r\n").encode(),
        FORMAT_1.encode("utf-16"),
        FORMAT_1.encode("cp1252"),
    ],
)
def test_a_notebook_opens_whole_however_it_was_saved(contents):
    pages = opened(contents, notices := []).pages
    assert (pages.bookmarks, notices) == ([Bookmark('Café "Zoë"', "ABC")], [])
    assert (pages.best_score, pages.finds[0].points) == (4100, 9)


@pytest.mark.parametrize(
    "contents", [b"", FORMAT_1[:60].encode(), b'{"format": 2}', b'{"finds": 3}', b"[" * 10**5]
)
def test_one_that_cannot_be_read_is_named_and_kept(tmp_path, contents):
    with ThreadPoolExecutor(1) as worker:
        notebook = opened(contents, notices := [], worker)
        notebook.pages.bookmarks.append(Bookmark("new", "D"))
        notebook.save()
    assert ["notebook.json" in one for one in notices] == [True]
    assert contents in {path.read_bytes() for path in tmp_path.rglob("notebook.json")}
    assert Notebook(PROBE, None, pytest.fail).pages.bookmarks == [Bookmark("new", "D")]


def test_a_failed_save_is_told(tmp_path):
    (tmp_path / "notebooks").touch()
    with ThreadPoolExecutor(1) as worker:
        Notebook(PROBE, worker, (notices := []).append).save()
    assert "was not saved" in notices[0]
