import codecs
from concurrent.futures import ThreadPoolExecutor

import pytest
from PIL import Image

from game.storage.notebook import Bookmark, Card, Find, Notebook, Pages
from game.storage.old_notebooks import _OldNotebook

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
        notebook.add_bookmark(Bookmark("new", "D"))
    assert ["notebook.json" in one for one in notices] == [True]
    assert contents in {path.read_bytes() for path in tmp_path.rglob("notebook.json")}
    assert Notebook(PROBE, None, pytest.fail).pages.bookmarks == [Bookmark("new", "D")]


def test_a_failed_save_is_told_and_tried_again_with_the_next(tmp_path):
    (tmp_path / "notebooks").touch()
    with ThreadPoolExecutor(1) as worker:
        notebook = Notebook(PROBE, worker, (notices := []).append)
        notebook.note_score("Postcard Hunt", 7)
        worker.submit((tmp_path / "notebooks").unlink).result()
        notebook.note_score("Darts", 1)
    pages = Notebook(PROBE, None, pytest.fail).pages
    assert ("was not saved" in notices[0], pages.best_score) == (True, 7)
    assert pages.other_best_scores == {"Darts": 1}


def test_two_games_in_one_city_keep_each_other_s_entries():
    old = opened(FORMAT_1.encode(), []).pages.bookmarks[0]
    with ThreadPoolExecutor(1) as one, ThreadPoolExecutor(1) as other:
        games = Notebook(PROBE, one, pytest.fail), Notebook(PROBE, other, pytest.fail)
        games[0].remove_bookmark(old)
        for shade in range(0, 200, 10):
            game = games[shade // 10 % 2]
            game.add_bookmark(Bookmark(str(shade), "A"))
            game.add_find(Find("", "", "", shade, ""), Image.new("L", (8, 8), shade))
    notebook = Notebook(PROBE, None, pytest.fail)
    assert sorted(int(one.name) for one in notebook.pages.bookmarks) == list(range(0, 200, 10))
    assert len(notebook.pages.finds) == 21
    for number, find in list(enumerate(notebook.pages.finds))[1:]:
        assert Image.open(notebook.picture_path(number)).getpixel((0, 0)) == find.points


def test_cards_join_an_older_notebook_and_any_name_of_a_kind_stays_in_its_folder():
    card, kind = Card("Zoë's", "ABC", "2027-01-02", has_picture=True), "../odd: kind"
    with ThreadPoolExecutor(1) as worker:
        notebook = opened(FORMAT_1.encode(), [], worker)
        assert notebook.pages.album == {}
        notebook.put_card(kind, card, Image.new("RGB", (6, 4)))
    pages = Notebook(PROBE, None, pytest.fail).pages
    assert (pages.album, pages.best_score, pages.format) == ({kind: card}, 4100, 1)
    assert [*notebook.folder.glob("*.jpg")] == [notebook.card_picture_path(kind)]


def test_an_old_notebook_keeps_the_stamp_by_which_earlier_releases_noted_its_merge(tmp_path):
    assert _OldNotebook(tmp_path / "old", Pages(best_score=7), set(), "").stamp == "old-b025c871"
