"""What is said, and in which pieces."""

import pytest

from engine.speech.sentences import split_sentences, spoken_form


@pytest.mark.parametrize(
    "pieces",
    [
        [],
        ["Hello!", "Where to?", "It is 1.5 km."],
        ["Dr. Lee and J. Smith live in St. Mary's Lane.", "Go on."],
        ['She said "Stop."', "Wait... what?"],
        ["The tallest building near here has forty floors,", "and its roof has a very fine view."],
        ["The nearest park is a pleasant walk of ten minutes", "to the north along this street."],
    ],
)
def test_a_line_is_cut_where_a_speaker_would_pause(pieces):
    assert split_sentences(" \r\n".join(pieces)) == pieces


@pytest.mark.parametrize("unit", ["a", "word ", "7", "東", "😀", "<", ". ", "<a b='c d'>x "])
def test_no_piece_is_long_and_nothing_is_lost(unit):
    pieces = split_sentences(unit * 1000)
    assert max(map(len, pieces)) <= (50 if unit in "7東" else 180)
    assert "".join(pieces).replace(" ", "") == unit.replace(" ", "") * 1000


def test_a_tag_is_not_cut_in_two():
    pieces = split_sentences(
        "Welcome to our fine city <span class='a, b and c' id='d'>friend</span>."
    )
    assert " ".join(map(spoken_form, pieces)).strip(" .") == "Welcome to our fine city friend"


@pytest.mark.parametrize(
    ("text", "spoken"),
    [
        ("Hi 👋🏽 there ❤️", "Hi there"),
        ("<b>Go</b> <break time='99s'/>**now**", "Go now"),
        ("[[h@l'oU]] \x01500S", "h@l'oU 500S"),
        ("Café Кремль, 20° & 5%", "Café Кремль, 20° & 5%"),
        ("a\0b\ud800c", "a b c"),
        ("👩‍👩‍👧 ...", ""),
    ],
)
def test_emoji_and_markup_are_not_read_out(text, spoken):
    assert spoken_form(text) == spoken
