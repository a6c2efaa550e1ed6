import pytest

from game.cli import main


@pytest.fixture
def everstreet(tmp_path, monkeypatch, capsys):
    """In this process: for commands that open no display."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run
