"""guide/intents.toml, as modders write it."""

import re

import pytest

from content.files import PackError
from content.intents import INTENTS_FILE, load_phrasebook
from content.packs import PackStack
from engine.listening.intents import Understanding
from tests.support import ROOT

GOOD = """\
minor = ["the"]
[parts]
go = "go | walk"
[slots.kind]
cafe = ["café", "coffee house"]
[intents]
take_me = [
    "lead on",
    "<go> to [the] {kind}",
]
"""


@pytest.fixture
def load(make_pack):
    return lambda text, name="guide/intents.toml": load_phrasebook(
        PackStack([make_pack({name: text}, replaces=[INTENTS_FILE])])
    )


@pytest.mark.parametrize(
    "saved",
    [
        GOOD,
        GOOD.encode("utf-8-sig"),
        GOOD.encode("utf-16"),
        GOOD.replace("\n", "\r\n"),
        GOOD.replace("<go> to", "<Go> TO").replace("take_me", "Take_Me"),
    ],
    ids=["plain", "bom", "utf-16", "crlf", "capitals"],
)
def test_a_packs_file_replaces_the_default_if_it_says_so(load, saved):
    book = load(saved, "Guide/Intents.TOML")
    assert book.intents == ("take_me",)
    assert book.understand("walk to the café") == Understanding("take_me", {"kind": "cafe"})


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[the] {", "[the {", ":9:5: intents.take_me.1: a ']' is missing"),
        ("[the] {", "the) {", ":9:5: intents.take_me.1: a ')' is out of place"),
        (
            "{kind}",
            "{kidn}",
            ":9:5: intents.take_me.1: there is no slot called 'kidn'; did you mean",
        ),
        ("<go>", "<run>", ":9:5: intents.take_me.1: there is no part called 'run'"),
        ("lead on", "lead *", ":8:5: intents.take_me.0: a '*' is out of place"),
        ("lead on", "", ":8:5: intents.take_me.0: has an empty choice"),
        ("lead on", "word " * 3000, ":8:5: intents.take_me.0: is longer than the limit"),
        ("go | walk", "go | | walk", ":3:6: parts.go: has an empty choice"),
        ("go | walk", "go <go>", ":3:6: parts.go: nests more than"),
        ("coffee house", "(coffee", ":5:17: slots.kind.cafe.1: a ')' is missing"),
        ('["the"]', '["the one"]', ":1:10: minor.0: should be one word"),
        ("minor", "minors", ":1:1: minors: unknown key"),
        ('"lead on"', "7", ":8:5: intents.take_me.0: should be text in quotes"),
        ('"lead on"', '"lead on', ":8:14: not valid TOML: the closing quote is missing"),
    ],
    ids=range(14),
)
def test_a_mistake_is_named_with_its_line(load, old, new, message):
    with pytest.raises(PackError, match=re.escape(f"intents.toml{message}")):
        load(GOOD.replace(old, new))


def test_too_many_templates_are_refused(load):
    many = "".join(f'"<go> {number}",' for number in range(100))
    with pytest.raises(PackError, match="steps in all"):
        load(GOOD.replace("go | walk", "go " * 1000).replace('"lead on",', many))


def test_the_manuals_example_works(load):
    example, _ = re.findall(
        r"```toml\n(.*?)```", (ROOT / "docs/listening.md").read_text("utf-8"), re.S
    )
    assert load(example).understand("pls lead me to a gardn") == Understanding(
        "take_me", {"kind": "park"}
    )
