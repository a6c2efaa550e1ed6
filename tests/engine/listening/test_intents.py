"""Typed text -> an intent."""

import pytest

from engine.listening.intents import MAX_LETTERS, MAX_WORDS, Understanding
from engine.listening.language import sample_phrases, trigram_model, vosk_phrases
from tests.engine.listening.speaking import label_of, labelled


def test_the_tuning_phrases_are_understood_or_refused(phrasebook):
    cases = labelled("tuning")
    assert [(text, label_of(phrasebook.understand(text))) for text, _ in cases] == cases


def test_every_intent_has_labelled_phrases(phrasebook):
    assert {label.split()[0] for _, label in labelled("tuning") if label} == set(phrasebook.intents)


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("tkae me to a prak", "take_me park"),
        ("wher is the neerest sqare", "find square"),
        ("whats this stret", "what_street"),
        ("takeme there", "take_me"),
        ("who r u", "who_are_you"),
        ("what nieghborhod is this", "what_district"),
        ("  WHERE’S the Park?!! 🌳", "find park"),
        ("ｈｅｌｐ", "help"),
        ("um, could you please just take me to a leafy park now", "take_me park"),
        ("my feet hurt, how far is it?", "how_far"),
        ("no, take me to a shop", "take_me shop"),
        ("don't follow me", "stop"),
        ("dont take me to the park", "refuse park"),
        ("never take me there", "refuse"),
        ("take me to the musuem", "take_me museum"),
        ("do not stop", None),
        ("no stop", "stop"),
        ("find a café", "find cafe"),
        ("no parks, take me to a museum", "take_me museum"),
        ("take me to a cafe, not a park", "take_me cafe"),
        ("", None),
        ("🙂", None),
        ("the", None),
        ("<b>{slot}</b> \x00 [", None),
    ],
)
def test_slips_padding_and_refusals(phrasebook, text, label):
    assert label_of(phrasebook.understand(text)) == label


def test_heard_words_are_not_taken_for_slips(phrasebook):
    assert phrasebook.understand("take me to the lark") == Understanding(
        "take_me", {"kind": "park"}
    )
    assert phrasebook.interpret("take me to the lark", typed=False).slots == {}


def test_text_past_the_limit_is_refused(phrasebook):
    assert phrasebook.understand("help".ljust(MAX_LETTERS))
    assert phrasebook.understand("help".ljust(MAX_LETTERS + 1)) is None
    assert phrasebook.understand("please " * MAX_WORDS + "help") is None


def test_a_name_wins_over_the_kind_within_it_and_is_expected_by_recognisers(phrasebook):
    book = phrasebook.with_names(["The Rose Park Café", "Bakery", "O'Neill & Sons"])
    for text, slots in {
        "take me to rose park cafe": {"name": "The Rose Park Café"},
        "would you mind popping over to oneill & sons with me": {"name": "O'Neill & Sons"},
        "take me to O'Neill and Sons": {"name": "O'Neill & Sons"},
        "take me to a park": {"kind": "park"},
        "find a bakery": {"kind": "bakery"},
    }.items():
        assert book.interpret(text).slots == slots
    own = book.with_names(["Bakery"], are_own=True)
    assert own.understand("find the bakery").slots == {"name": "Bakery"}
    assert any("o'neill and sons" in " ".join(one) for one in sample_phrases(book, 500))
    assert "o'neill" not in phrasebook.vocabulary


def test_the_grammar_holds_a_templates_phrases_and_no_others(phrasebook_of):
    book = phrasebook_of('[intents]\ngo = ["(go | run) [fast] home"]')
    phrases = {"go home", "run home", "go fast home", "run fast home"}
    assert {" ".join(phrase) for phrase in sample_phrases(book, 200)} == phrases
    assert set(vosk_phrases(book)) == phrases | {"go", "run", "fast", "home", "[unk]"}


@pytest.mark.parametrize("history", [(), ("go",), ("<s>", "go"), ("cat", "go"), ("go", "cat")])
def test_the_trigram_models_probabilities_sum_to_one(history):
    text = trigram_model([("go", "home"), ("go", "on"), ("home",)], {"cat": 3, "go": 1})
    logs, back_offs, order = {}, {}, 0
    for line in text.splitlines():
        order += line.endswith("-grams:")
        if line.startswith(("-", "0")):
            fields = line.split()
            gram = tuple(fields[1 : order + 1])
            logs[gram], back_offs[gram] = float(fields[0]), sum(map(float, fields[order + 1 :]))

    def log_of(gram):
        return logs[gram] if gram in logs else back_offs.get(gram[:-1], 0) + log_of(gram[1:])

    words = [gram[0] for gram in logs if len(gram) == 1]
    assert sum(10 ** log_of((*history, word)) for word in words) == pytest.approx(1, abs=1e-3)
