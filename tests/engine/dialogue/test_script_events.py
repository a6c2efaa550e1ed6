"""What scripts make the guide say, under the names that released packs have for it."""

from dataclasses import replace

from tests.engine.dialogue.ground import HERE

WITH_A_HINT = replace(HERE, buttons=["skip", "hint"])


def test_she_offers_a_hint_only_while_a_card_has_that_button(talk):
    conversation = talk()
    without = replace(HERE, keys={"hunt": "K"}, buttons=["skip"])
    tips = [conversation.hear("give me a hint", without).text for _ in range(4)]
    assert any("press K for a Postcard Hunt" in tip for tip in tips)
    assert "cost" in conversation.hear("give me a hint", WITH_A_HINT).text
    assert conversation.hear("yes", WITH_A_HINT).order == "hint"
    assert conversation.announce("hint_3", HERE.at + 20_000, HERE).order == "lead"
    assert "hunt" in conversation.announce("hunt_over", None, HERE).text


def test_an_event_with_no_edge_is_passed_over_in_silence(talk, notices):
    assert (talk().announce("cake_baked", None, HERE).lines, notices) == ((), [])


def test_a_node_tests_and_sets_variables(talk):
    text = """
    edges.cake_baked = "cake"
    nodes.cake = { say = "Cake!", when = { flour = true }, otherwise = "none", set.said_cake = 1 }
    nodes.none = { say = "No flour.", when = { flour = false }, otherwise = "cake" }
    """
    conversation = talk({"guide/dialogue.toml": text})
    without = conversation.announce("cake_baked", None, HERE)
    with_flour = conversation.announce("cake_baked", None, replace(HERE, variables={"flour": 0}))
    assert (without.text, without.sets) == ("No flour.", {})
    assert (with_flour.text, with_flour.sets) == ("Cake!", {"said_cake": 1})
