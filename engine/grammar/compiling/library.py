"""The built-in functions that are written in CGA itself."""

from importlib import resources

LIBRARY_FILE = "built-in functions"


def library_text() -> str:
    return (resources.files(__package__) / "library.cga").read_text("utf-8")
