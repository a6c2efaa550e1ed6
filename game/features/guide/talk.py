"""Talking with guides: questions in; speech, subtitles and a lead to follow out."""

import logging
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from functools import partial

from engine.body.gestures import prebuild_gestures
from engine.core.hashing import key_id
from engine.core.spoken_language import ENGLISH
from engine.dialogue.conversation import Conversation, Reply, Situation
from engine.dialogue.escort import Direction, Escort
from engine.dialogue.graph import BODY_ORDERS, Order
from engine.dialogue.posts import Post, first_post
from engine.dialogue.script import Line
from engine.face.appearance import pitch_of
from engine.face.figure import FigureFactory
from engine.listening.listener import Listener
from engine.listening.whisper_models import source_for
from engine.render.audio import Loudspeaker
from engine.render.figures import prebuild_guide_bodies
from engine.sim.places import Stance, nearest_pavement
from engine.sim.position import Position
from engine.speech.speaker import SILENT, Speaker
from engine.world.terrain import ground_height_m
from game.features.base import Context
from game.features.guide.accompanying import Accompanying
from game.features.guide.cast import Cast, Found, Guide
from game.features.guide.performer import Performer
from game.features.guide.side_talk import SideTalk
from game.features.guide.variables import remember
from game.features.guide.words import Words, read_words

_SUMMONS_M = 40.0  # a companion who is further off comes over before answering
_NEAREST_VOICE_M = 4.0
_log = logging.getLogger(__name__)

Answer = tuple[Reply, Stance | None]  # and where the guide has come to give it


class Talk:
    """A conversation does its slow work on one thread, and picks it up in `advance`."""

    _words: Words  # once there is a cast

    def __init__(self, context: Context) -> None:
        self.notify = context.notices.post
        self.speaker = Speaker(SILENT, self.notify)
        self.loudspeaker = Loudspeaker(self.notify)
        self.performer = Performer(self.speaker, self.loudspeaker)
        self.cast: Cast | None = None  # until the pack's dialogue is read
        self.listener: Listener | None = None
        self.choices: Sequence[str] = ()
        self.language = ENGLISH  # until the words are read
        self.heard = ""
        self.order: str | None = None  # the latest, until the controls have seen it
        # Another feature knows the rest of the game: it fills in situations, and obeys orders.
        self.situate: Callable[[Situation], Situation] = lambda plain: plain
        self.errands: dict[Order, Callable[[], object]] = {}
        self.on_intent: Callable[[str], object] = lambda _intent: None
        self.side_talk = SideTalk()
        self._context, self._viewer, self._player = context, context.viewer, context.player
        self._accompanying = Accompanying(context)
        # What to do about the walk, as soon as no answer is on its way.
        self._next_stage: Callable[[Conversation, Situation], Reply] | None = None
        self._worker = ThreadPoolExecutor(1, "guide")
        self._preparer = ThreadPoolExecutor(1, "guide prepares")  # so that no click waits for it
        self._told: set[str] = set()
        self._reading: Future[tuple[Words, Found]] | None = None
        self._newer_words: Words | None = None
        self._has_new_city = False
        self._new_post: Future[Post] | None = None
        self._conversation: Conversation | None = None
        self._answer: Future[Answer] | None = None
        self._hearing: Future[str] | None = None

    @property
    def is_busy(self) -> bool:
        return bool(self._answer or self._next_stage or self._hearing or self.performer.is_busy)

    @property
    def is_thinking(self) -> bool:
        return self._answer is not None

    @property
    def words(self) -> Words:
        """There are none until there is a cast."""
        return self._words

    @property
    def offered_choices(self) -> Sequence[str]:
        is_at_rest = bool(self.cast) and self.choices == self._words.dialogue.choices
        return self.side_talk.choices(self.choices, is_at_rest=is_at_rest)

    @property
    def lessons(self) -> Mapping[str, str]:
        return self._words.dialogue.lessons if self.cast else {}

    @property
    def turns(self) -> Mapping[str, Sequence[str]]:
        return self._words.dialogue.turns if self.cast else {}

    def arrive(self) -> None:
        self._next_stage = Conversation.arrive

    def have_follow(self, guide: Guide, approach: Sequence[Position] = ()) -> None:
        guide.escort.follow(partial(ground_height_m, self._viewer.city.layout.rules), approach)

    def _new_listener(self) -> Listener:
        wanted = self._context.flags.recogniser or self._context.settings.recogniser
        source = source_for(self.language, wanted)
        return Listener(
            self._words.phrasebook, source, self.notify, self._context.devices.microphone
        )

    def _follow_language(self) -> None:
        if self._words.language != self.language:
            self.language = self._words.language
            self.speaker.use(self._context.settings.voice, self.language)

    def _notify_once(self, message: str) -> None:
        """Report a fault only once, since every guide meets those of a script or a server."""
        if message not in self._told:
            self._told.add(message)
            self.notify(message)

    def turn_to_nearest(self) -> None:
        """Have a guide within earshot take over from the companion, and say hello."""
        if self._player.carried or self._accompanying.is_player_within:
            return
        if self.cast and (guide := self.cast.stranger_near(self._player.state.position)):
            self.cast.companion.escort.stop()
            self._meet(self.cast, guide)
            self._greet(guide)

    def return_to_the_greeter(self) -> None:
        """Give up the companion, whom another player has taken."""
        if self.cast:
            lost = self.cast.companion
            lost.escort = Escort(lost.post.position, lost.post.heading_deg)
            self._answer, self.choices, self.order = None, (), "leave"
            self._meet(self.cast, self.cast.greeter)

    def use_words(self, words: Words) -> None:
        self._newer_words = words

    def read_words_again(self) -> None:
        folders, edited = self._context.game.folders, self._words.packs if self.cast else None
        self._worker.submit(lambda: self.use_words(read_words(folders, self.notify, edited)))

    def follow_city(self, *, has_new_streets: bool) -> None:
        self._has_new_city = True
        if has_new_streets:  # the companion may be inside a building
            city, at = self._viewer.city, self._player.eye.world_cm
            self._new_post = self._worker.submit(
                lambda: first_post(city, nearest_pavement(city, at), [""])
            )

    def prepare(self) -> None:
        """Get ready for a question, while the player types or says it."""
        if self._conversation:
            self._preparer.submit(self._conversation.prepare, self._player.eye.world_cm)

    def ask(self, text: str) -> None:
        self.performer.interrupt()
        self.heard, self._hearing = text, None
        self.performer.transcript.add(text, is_players=True)
        if (lines := self.side_talk.hear(text)) is None:
            self._think(lambda conversation, situation: conversation.hear(text, situation))
        else:
            self._answer, self.order = None, "leave" if self.side_talk.take_settled() else None
            self.performer.say([Line(one, affect="smile") for one in lines])

    def ask_about_the_building(self) -> None:
        self.performer.interrupt()
        self.heard, self._hearing = "", None
        self._think(Conversation.describe_building)

    def announce(self, event: str, postcard: complex | None = None) -> None:
        """Have her follow an edge of her dialogue. Without one, she is not even interrupted."""
        is_known = self.cast and self._words.dialogue.graph.has_edge(event)
        if not (is_known or self._context.flags.dialogue_server):
            return
        self.performer.interrupt()
        self.heard = ""
        self._think(lambda conversation, now: conversation.announce(event, postcard, now))

    def listen(self, *, is_listening: bool) -> None:
        if self.listener and self._conversation and is_listening:
            self.turn_to_nearest()
            self.performer.interrupt()
            self._answer = None
            names = self._worker.submit(self._conversation.names_to_hear, self._situation())
            self.listener.start(names)
            self.prepare()
        elif self.listener:
            self._hearing = self.listener.stop()

    def advance(self, elapsed_s: float, *, is_close_up: bool) -> None:
        if (cast := self.cast or self._begin(elapsed_s)) is None:
            return
        self._catch_up(cast)
        if self._hearing and self._hearing.done():
            self.ask(self._hearing.result())
        guide, player, eye = cast.companion, self._player, self._player.eye
        if self._answer and self._answer.done():
            answer, self._answer = self._answer.result(), None
            self._act_on(guide, *answer)
        if self._accompanying.advance(guide.escort, elapsed_s):
            self._next_stage = Conversation.resume
        for event in guide.walk(elapsed_s, player.state.position):
            if isinstance(event, Direction):
                self.performer.say([Line(event.sentence)])
            else:
                self.arrive()
        if self._next_stage and not self._answer:
            stage, self._next_stage = self._next_stage, None
            self._think(stage)
        if self.performer.is_busy:
            self._place_voice(guide, eye, is_close_up=is_close_up)
        delivery = self.performer.advance(elapsed_s)
        eye = player.camera or eye
        guide.show(elapsed_s, eye, delivery, is_close_up=self.is_busy or is_close_up)
        cast.show_others(elapsed_s, eye)

    def _place_voice(self, guide: Guide, eye: Position, *, is_close_up: bool) -> None:
        """Place the voice. In close-up it keeps its direction, but is never faint."""
        offset, rise_m = guide.offset_from(eye), guide.eye_height_m() - eye.height_m
        if is_close_up:
            share = _NEAREST_VOICE_M / max(abs(offset) + abs(rise_m), _NEAREST_VOICE_M)
            offset, rise_m = offset * share, rise_m * share
        self.loudspeaker.place((offset.real, offset.imag, rise_m), self._player.heading_deg)

    def close(self) -> None:
        self._worker.shutdown(cancel_futures=True)
        self._preparer.shutdown(cancel_futures=True)
        if self.listener:
            self.listener.close()
        self.loudspeaker.close()
        self.speaker.close()

    def _read_pack(self, stance: Stance) -> tuple[Words, Found]:
        words = read_words(self._context.game.folders, self.notify)
        prebuild_gestures()
        prebuild_guide_bodies(self._viewer.city.design.wardrobe)
        post = first_post(self._viewer.city, stance, words.dialogue.guide_names)
        return words, [(post, self._figure_factory(words).figure(post.key))]

    def _figure_factory(self, words: Words) -> FigureFactory:
        return FigureFactory(words.heads, self._viewer.quality.visemes)

    def _begin(self, elapsed_s: float) -> Cast | None:
        if self._reading is None and elapsed_s:  # so the first frame does not wait for the guide
            self.speaker.use(self._context.settings.voice)
            stance = Stance(self._player.state.position, self._player.heading_deg)
            self._reading = self._worker.submit(self._read_pack, stance)
        elif self._reading and self._reading.done():
            (self._words, greeter), viewer = self._reading.result(), self._viewer
            names, factory = self._words.dialogue.guide_names, self._figure_factory(self._words)
            self.cast = Cast(viewer.city, names, viewer.scene.root, self._worker, factory, greeter)
            self._follow_language()
            self.listener = self._new_listener()
            if self._accompanying.is_player_within:  # her post takes no account of furniture
                self.cast.companion.escort.appear_at(self._accompanying.place_beside())
            self._meet(self.cast, self.cast.companion)
            self._greet(self.cast.companion)
        return self.cast

    def _catch_up(self, cast: Cast) -> None:
        """Take up the words and the city that an edit to the packs has brought."""
        if self._newer_words and self.listener:
            self._worker.submit(self.listener.close)
            self._words, self._newer_words = self._newer_words, None
            self._follow_language()
            self.listener = self._new_listener()
            self.choices = self._words.dialogue.choices
            if self._words.heads != cast.factory.heads:
                cast.use_factory(self._figure_factory(self._words))
            self._meet(cast, cast.companion)
        if self._has_new_city:
            self._has_new_city, self._answer = False, None
            cast.move_to(self._viewer.city, self._words.dialogue.guide_names)
            self._meet(cast, cast.companion)
        if self._new_post and self._new_post.done():
            post, self._new_post = self._new_post.result(), None
            cast.companion.escort = Escort(post.position, post.heading_deg)

    def _greet(self, guide: Guide) -> None:
        """A guide introduces herself once, except to a modder, who may be editing just that."""
        notebook, key = self._context.notebook, key_id(guide.post.key)
        if not (has_met := key in notebook.pages.guides_met):
            notebook.meet_guide(key)
        self._think(
            partial(Conversation.greet, has_met=has_met and not self._context.game.is_edited)
        )

    def _meet(self, cast: Cast, guide: Guide) -> None:
        cast.companion, self.heard, self._next_stage = guide, "", None
        self._conversation = Conversation(
            self._viewer.city,
            self._words.dialogue,
            self._words.phrasebook,
            guide.post.name,
            self._context.flags.dialogue_server,
            self._notify_once,
        )
        self.performer.interrupt()
        self.performer.pitch = pitch_of(guide.post.key)

    def _situation(self) -> Situation:
        feet, view = self._player.state.position, self._context.view()
        seen = self._viewer.looked_at(view)
        building = seen.building if seen else None
        return self.situate(Situation(feet.world_cm, view.heading_deg, building, feet=feet))

    def _think(self, about: Callable[[Conversation, Situation], Reply]) -> None:
        if not (self.cast and self._conversation):
            return
        conversation, city = self._conversation, self._viewer.city
        feet, situation = self._player.state.position, self._situation()
        guide, beside = self.cast.companion, None
        is_far, hers = abs(guide.offset_from(feet)) > _SUMMONS_M, guide.escort.position
        if self._accompanying.is_cut_off(guide.escort):
            beside = Stance(self._accompanying.place_beside(), self._player.heading_deg + 180.0)
        names = self._words.dialogue.guide_names

        def answer() -> Answer:
            stance = beside
            if is_far and not beside:
                post = first_post(city, nearest_pavement(city, situation.at), names)
                stance = Stance(post.position, post.heading_deg)
            now = replace(situation, guide=stance.position if stance else hers)
            return about(conversation, now), stance

        self._answer = self._worker.submit(answer)

    def _come_to(self, guide: Guide, stance: Stance) -> None:
        """Called indoors, she goes on with what she was doing. Called from afar, she stands."""
        mode = guide.escort.mode if self._accompanying.is_player_within else "stand"
        guide.escort = Escort(stance.position, stance.heading_deg)
        if mode == "follow":
            self.have_follow(guide)
        elif mode == "lead":
            self._next_stage = Conversation.resume

    def _act_on(self, guide: Guide, reply: Reply, stance: Stance | None) -> None:
        _log.debug("heard %r as %s; says %r", reply.heard, reply.intent, reply.text)
        if stance:
            self._come_to(guide, stance)
        if reply.order in BODY_ORDERS:
            self._next_stage = None
        self.performer.say(reply.lines)
        remember(self._context.client, reply.sets)
        if reply.intent:
            self.on_intent(reply.intent)
        self.choices, self.order = reply.choices, reply.order
        if reply.route:
            guide.escort.lead(reply.route)
        elif reply.order == "follow":
            self.have_follow(guide, reply.approach.points if reply.approach else ())
        elif reply.order in ("stop", "leave"):
            guide.escort.stop()
        elif reply.order in ("faster", "slower"):
            guide.escort.is_brisk = reply.order == "faster"
        elif reply.order in self.errands:
            self.errands[reply.order]()
