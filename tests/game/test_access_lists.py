"""Windows refuses by access lists, which `os.access` ignores. Wine has none, so they are faked."""

import os
import stat
import sys
from pathlib import Path

import pytest

from engine.core import permissions
from engine.core.folders import is_writable
from game.core.errors import InputError
from game.core.output import check_new_folder, check_writable, whole_files, write_new_folder


@pytest.fixture
def denied(tmp_path, monkeypatch):
    """A folder that looks writable, in which every write is refused. Endless retries fail."""
    (folder := tmp_path / "denied").mkdir()
    (folder / "old.png").write_bytes(b"old")
    refusals = []

    def guarded(call, writes):
        def attempt(path, *rest, **options):
            if isinstance(path, str | Path) and Path(path).is_relative_to(folder) and writes(*rest):
                refusals.append(path)
                assert len(refusals) < 10
                raise PermissionError(13, "Access is denied", str(path))
            return call(path, *rest, **options)

        return attempt

    writing = os.O_WRONLY | os.O_RDWR
    monkeypatch.setattr(os, "open", guarded(os.open, lambda flags, *_: flags & writing))
    monkeypatch.setattr(os, "mkdir", guarded(os.mkdir, lambda *_: True))
    assert os.access(folder, os.W_OK)
    return folder


def test_a_denied_folder_or_file_is_refused_before_any_work(denied):
    assert not is_writable(denied)
    with pytest.raises(InputError, match=r"the folder .*denied cannot be written to"):
        check_writable(denied / "new.png")
    with pytest.raises(InputError, match="is read-only"):
        check_writable(denied / "old.png")
    with pytest.raises(InputError, match="nothing can be put in"):
        check_new_folder(denied / "mod")
    with pytest.raises(OSError, match="cannot be written to"), whole_files(denied / "city.obj"):
        pass


def test_a_working_folder_is_tried_once(denied):
    with pytest.raises(PermissionError), permissions.working_in(denied):
        pass


def test_asking_leaves_nothing_behind_and_changes_nothing(tmp_path):
    (file := tmp_path / "kept.txt").write_text("kept")
    assert (permissions.can_write_in(tmp_path), permissions.can_write_to(file)) == (True, True)
    assert (list(tmp_path.iterdir()), file.read_text()) == ([file], "kept")


def test_on_windows_no_output_passes_through_an_owner_only_folder(tmp_path, monkeypatch):
    """Python gives a folder of mode 700 a list of its own, which its files keep when moved."""
    modes, mkdir = [], os.mkdir
    monkeypatch.setattr(os, "mkdir", lambda path, mode: (modes.append(mode), mkdir(path, mode)))
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        with whole_files(tmp_path / "city.obj") as draft:
            draft.write_text("v 0 0 0")
        write_new_folder(tmp_path / "mod", {"pack.toml": b""})
    assert (len(modes) >= 3, stat.S_IRWXU in modes) == (True, False)
