from pathlib import Path

from engine.core.ascii_paths import ascii_paths


def test_files_under_an_accented_home_are_reached_by_plain_names(tmp_path):
    files, before = [tmp_path / "José" / name / "model" for name in ("lib", "Temp")], Path.cwd()
    for file in files:
        file.parent.mkdir(parents=True)
        file.write_text(file.parent.name)
    for count in (1, 2):
        with ascii_paths(*files[:count]) as names:
            assert "".join(names).isascii()
            assert [Path(name).read_text() for name in names] == ["lib", "Temp"][:count]
        assert Path.cwd() == before


def test_plain_paths_leave_the_working_folder_alone():
    before = Path.cwd()
    with ascii_paths("/usr", "/usr/lib") as names:
        assert (names, Path.cwd()) == (["/usr", "/usr/lib"], before)


def test_paths_in_two_such_folders_are_copied_for_the_while(tmp_path):
    (model := tmp_path / "Игры" / "model").mkdir(parents=True)
    (model / "means").write_text("1")
    (words := tmp_path / "李.dict").write_text("2")
    with ascii_paths(model, words) as names:
        copies = [Path(names[0], "means").absolute(), Path(names[1]).absolute()]
        assert ("".join(names).isascii(), [one.read_text() for one in copies]) == (True, ["1", "2"])
    assert [one.exists() for one in (*copies, words)] == [False, False, True]
