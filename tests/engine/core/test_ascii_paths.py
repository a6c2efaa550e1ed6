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
