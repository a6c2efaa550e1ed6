import pytest

from game.ui.labels import letter_width
from game.ui.text import tail, wrapped


def width(text):
    return sum(map(letter_width, text))


@pytest.mark.parametrize("text", ["go to the old mill " * 9, "W" * 300, "a " + "m" * 50, "街" * 40])
def test_wrapping_loses_no_letter_and_no_row_is_too_wide(text):
    rows = wrapped(text, 12.0, indent=4.0)
    assert "".join(rows).replace(" ", "") == text.replace(" ", "")
    assert width(rows[0]) <= 8.0
    assert 8.0 < max(width(row.strip()) for row in rows) <= 12.0


def test_words_stay_whole_and_a_long_line_shows_its_end():
    assert wrapped("over the river", width("over the riv")) == ["over the", "river"]
    assert tail("over the river", width("river") + 0.01) == "river"
