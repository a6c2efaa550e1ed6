"""Learning from a pack's example sentences."""

import re

import pytest

from content.files import PackError
from content.intents import EXAMPLES_FILE, INTENTS_FILE, MAX_EXAMPLES, load_phrasebook
from content.packs import PackStack
from engine.listening import classifier
from engine.listening.classifier import Classifier, Training
from engine.listening.sentence_model import DOWNLOADS

GERMAN = """\
[examples]
greet = ["guten Morgen", "schönen guten Tag", "grüß dich", "hallo zusammen"]
"find/food" = ["ich habe Hunger", "wo kann ich etwas essen", "mein Magen knurrt"]
unrelated = ["wie alt wird ein Elefant", "ich habe meinen Schlüssel verloren"]
"""
LESSONS = (("good morning", "greet"), ("good night", "bye"), ("see you later", "bye"))


@pytest.fixture
def german(make_pack):
    def load(text=GERMAN):
        files = {INTENTS_FILE: 'intents.yes = ["ja"]', EXAMPLES_FILE: text}
        return load_phrasebook(
            PackStack([make_pack(files, replaces=[INTENTS_FILE], language="de")])
        )

    return load


@pytest.mark.parametrize(
    "saved",
    [GERMAN, GERMAN.encode("utf-16"), GERMAN.replace("\n", "\r\n").replace("find/", "Find/")],
    ids=["plain", "utf-16", "crlf and capitals"],
)
def test_another_languages_examples_are_learnt_and_the_english_dropped(german, saved):
    book = german(saved)
    hungry = book.understand("ich habe so einen großen Hunger")
    assert (hungry.intent, hungry.topic) == ("find", "food")
    assert book.understand("einen schönen Morgen").intent == "greet"
    assert book.understand("wie alt wird eine Giraffe") is None
    assert book.understand("it was nice talking to you") is None


def test_a_mods_examples_add_to_the_defaults(make_pack):
    boats = '["whose boats are those", "tell me about the ships", "can I hire a boat"]'
    book = load_phrasebook(PackStack([make_pack({EXAMPLES_FILE: f"examples.boats = {boats}"})]))
    assert book.understand("whose ships are these").intent == "boats"
    assert book.understand("it was so nice talking to you").intent == "goodbye"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("grüß dich", "grüß (dich | euch)", ":2:47: examples.greet.2: should be a plain sentence"),
        ("grüß dich", "…", ":2:47: examples.greet.2: should be a sentence, but has no words"),
        ("[examples]", "[exampels]", ":1:2: exampels: unknown key; did you mean 'examples'"),
        ('"grüß dich"', ",".join(f'"{n}"' for n in range(MAX_EXAMPLES)), "and the limit is 8000"),
    ],
    ids=range(4),
)
def test_a_mistake_is_named_with_its_line(german, old, new, message):
    with pytest.raises(PackError, match=f"examples.toml.*{re.escape(message)}"):
        german(GERMAN.replace(old, new))


def test_what_is_learnt_is_kept_and_a_damaged_copy_is_learnt_again(monkeypatch, tmp_path):
    monkeypatch.setattr(classifier, "cache_folder", lambda: tmp_path)
    scores = Classifier(Training(LESSONS, None)).scores("see you")
    assert scores["bye"] > 0.3 > abs(scores["greet"])
    with monkeypatch.context() as patch:
        patch.delattr(Classifier, "_learn")
        assert Classifier(Training(LESSONS, None)).scores("see you") == scores
    (kept,) = tmp_path.glob("classifiers/*")
    kept.write_bytes(kept.read_bytes()[:100])
    assert Classifier(Training(LESSONS, None)).scores("see you") == scores


def test_a_damaged_sentence_model_is_reported_and_done_without(tmp_path, caplog):
    for file in DOWNLOADS:
        (tmp_path / file.name).parent.mkdir(exist_ok=True)
        (tmp_path / file.name).write_text("damaged")
    plain = Classifier(Training(LESSONS, None)).scores("see you")
    assert Classifier(Training(LESSONS, tmp_path)).scores("see you") == plain
    assert f"{tmp_path}: the sentence model cannot be loaded" in caplog.text


@pytest.mark.slow
@pytest.mark.usefixtures("sentence_model_home")
def test_the_sentence_model_is_for_english_only(german, phrasebook):
    assert (german()._classifier()._model, bool(phrasebook._classifier()._model)) == (None, True)
