"""Guides, as other players have them."""

import pytest

from content.dialogue import load_dialogue
from content.packs import PackStack
from engine.dialogue.posts import posts_near
from game.features.shared_guides.feature import SharedGuides
from game.features.shared_guides.other_guides import EARSHOT_M
from netcode.protocol.commands import GuideSays
from netcode.protocol.poses import BodyId, Pose
from netcode.protocol.values import Companion
from netcode.transport.mailbox import now_s
from tests.game.offscreen import game_of

pytestmark = pytest.mark.slow


def companion_seen_by(friend, game):
    return friend.client.players[game.client.slot].companion


def test_others_see_the_players_guide_lead_and_get_her_words(city):
    with game_of(city, voice="silent") as game:
        ada = game.join("Ada", game.ahead(-2))
        game.reply()
        assert (companion_seen_by(ada, game), ada.heard(GuideSays)) == (None, [])
        game.until(lambda: game.sees(ada))
        answer, start = game.ask("take me to a park"), game.guide.escort.position
        game.until(lambda: " ".join(one.text for one in ada.heard(GuideSays)).startswith(answer))
        assert companion_seen_by(ada, game) == Companion(0, game.guide.post.name, "lead")
        her = BodyId(game.client.slot, is_guide=True)

        def is_seen_to_have_walked():
            game.follow()
            pose = ada.client.bodies(now_s()).get(her)
            return pose and abs(start.metres_from(pose.at_cm)) > 5

        game.until(is_seen_to_have_walked)


def test_another_players_guide_walks_and_is_heard_only_nearby(city):
    with game_of(city, voice="silent") as game:
        ada, others = game.join("Ada", game.ahead(4)), game.get(SharedGuides).others
        ada.client.accompany(Companion(0, "Mara", "lead"))
        ada.guide = game.ahead(6)
        game.until(lambda: others.guides)
        (guide,) = others.guides.values()
        ada.guide = game.ahead(3)
        game.until(lambda: guide.escort.speed_m_s)
        game.until(lambda: abs(guide.escort.position.metres_from(ada.guide.at_cm)) < 0.02)
        far = game.ahead(EARSHOT_M + 5).at_cm
        ada.client.do(GuideSays(int(far.real), int(far.imag), "Too far off."))
        ada.client.do(GuideSays(*ada.place_cm, "Ah, the park is this way."))
        game.until(lambda: others.subtitle.text)
        assert (others.subtitle.who, others.subtitle.text[:3]) == ("Mara, to Ada", "Ah,")
        game.until(lambda: others.voice.delivery.visemes[0] < 0.1)
        game.press("tab")
        assert [row.guide for row in game.panel.rows] == ["", "led by Mara"]
        ada.client.accompany(None)
        game.until(lambda: not (others.guides or others.subtitle.text))


def test_a_guide_is_with_one_player_at_a_time(city):
    post = posts_near(city, 0j, 1500, load_dialogue(PackStack()).guide_names)[0]
    with game_of(city, voice="silent") as game:
        player, cast, beside = game.player, game.talk.cast, post.position.moved(2 + 0j)
        player.is_flying = True
        player.place(beside)
        game.until(lambda: cast.stranger_near(beside))
        her = cast.guides[post.key]
        ada = game.join("Ada", Pose(beside.world_cm + 100, beside.height_m))
        ada.client.accompany(Companion(post.key, post.name, "talk"))
        game.until(her.node.path.is_hidden)
        assert cast.stranger_near(beside) is None
        ada.client.accompany(None)
        game.until(lambda: not her.node.path.is_hidden())
        game.press("e")
        game.until(lambda: companion_seen_by(ada, game))
        assert (game.guide, companion_seen_by(ada, game).post) == (her, post.key)
        game.press("escape")
        player.place(beside.moved(100 + 0j))
        game.until(lambda: not companion_seen_by(ada, game))
        ada.client.accompany(Companion(post.key, post.name, "follow"))
        game.until(lambda: game.guide is cast.greeter)
        assert game.ask("where am I")
