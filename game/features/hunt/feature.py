"""Playing a hunt: starting it, following what the host says of it, and keeping its finds."""

import contextlib
import datetime
import functools
from collections.abc import Callable
from concurrent.futures import Future

from PIL import Image

from engine.dialogue.postcards import PITCH_DEG, postcards
from engine.sim.places import Address, Stance, address_of
from game.core.language import _, ngettext, number
from game.features.base import Context, Feature, Frame
from game.features.guide.feature import Guides
from game.features.hud.help import Help
from game.features.hunt.corner import Corner
from game.features.hunt.hints import written_hint
from game.features.hunt.journal import Journal
from game.features.hunt.panel import HuntPage, HuntPanel
from game.features.hunt.postcard_camera import PostcardCamera
from game.features.pause import Pause
from game.storage.notebook import Find
from game.storage.place_codes import viewpoint_of
from netcode.protocol.hunts import (
    FOUND_WITHIN_M,
    HINT_POINTS,
    HINTS,
    ROUNDS,
    Hunt,
    Hunter,
    PlayHunt,
    StartHunt,
)
from netcode.protocol.poses import Pose
from netcode.protocol.values import Spot

_MOST_AVOIDED = 200  # of the places in the journal


def _rules() -> list[str]:
    return [
        _("You get a picture of a place a few streets away."),
        _("Find where it was taken, to within {distance:.0f} metres.", distance=FOUND_WITHIN_M),
        _("The sooner you do, the more points you get."),
        ngettext(
            "Your guide has hints, for {count} point each. Flying halves your points.",
            "Your guide has hints, for {count} points each. Flying halves your points.",
            HINT_POINTS,
        ),
        ngettext(
            "There is {count} postcard, and friends can race you.",
            "There are {count} postcards, and friends can race you.",
            ROUNDS,
        ),
    ]


def _outcome_of(hunt: Hunt, own: Hunter, *, is_best: bool) -> str:
    if is_best:
        score = ngettext(
            "The hunt is over: {count:,} point, your best here",
            "The hunt is over: {count:,} points, your best here",
            own.score,
        )
    else:
        score = ngettext(
            "The hunt is over: {count:,} point", "The hunt is over: {count:,} points", own.score
        )
    if len(hunt.hunters) == 1:
        return score
    winner = _ranked(hunt)[0]
    verdict = _("You win!") if own.score == winner.score else _("{name} wins", name=winner.name)
    return f"{score}. {verdict}"


def _ranked(hunt: Hunt) -> list[Hunter]:
    return sorted(hunt.hunters, key=lambda hunter: -hunter.score)


class PostcardHunt(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.actions = {"hunt": self._open_panel}
        self.picture: Image.Image | None = None  # of this round's postcard, once it is taken
        self.corner = Corner(context.screen.overlay)
        self._client, self._viewer, self._worker = context.client, context.viewer, context.worker
        self._notebook, self._tell = context.notebook, context.notices.tell
        self._talk, self._help = context.get(Guides).talk, context.get(Help)
        self._hunt: Hunt | None = None  # as it was last heard of
        self._choosing: Future[list[Stance]] | None = None
        self._sought: Spot | None = None
        self._address: Future[Address] | None = None
        self._camera: PostcardCamera | None = None
        self._journal: Journal | None = None
        self._is_open = False
        self._hints: list[Future[str]] = []  # of this round
        self._asked: tuple[Hunt, bool] | None = None  # to pause that hunt, or to resume it
        self._outcome = ""  # of the last hunt
        context.get(Pause).losses.append(self._loss)

    @property
    def hints(self) -> list[str]:
        return [one.result() for one in self._hints if one.done()]

    def _loss(self) -> str:
        return _("You are in the middle of a hunt.") if self._hunt and self._own(self._hunt) else ""

    def _open_panel(self) -> None:
        self._journal, self._is_open = None, True
        self.context.screen.panels.open(HuntPanel(self.context.screen.overlay, self._page))

    def show(self, frame: Frame) -> None:
        if self._choosing and self._choosing.done():
            stances, self._choosing = self._choosing.result(), None
            poses = (Pose(at.world_cm, at.height_m, way, PITCH_DEG) for at, way in stances)
            self._client.play(StartHunt(tuple(pose.quantised() for pose in poses)))
        if (hunt := self._client.hunt) is not self._hunt:
            before, self._hunt = self._hunt, hunt
            if hunt:
                is_same = before and before.started_ms == hunt.started_ms
                self._notice(before if is_same else None, hunt)
            self._seek(hunt.postcards[hunt.round] if hunt and self._own(hunt) else None)
        if self._camera and (picture := self._camera.advance()):
            self.close()
            self.picture = picture
        if hunt and (own := self._own(hunt)):
            is_covered = self.context.screen.panels.covers_view or self._help.is_wanted
            picture = None if is_covered else self.picture
            self.corner.show(picture, *self._standing(hunt, own), self.hints)
            self._follow_pause(hunt, is_paused=frame.is_paused and len(hunt.hunters) == 1)

    def _follow_pause(self, hunt: Hunt, *, is_paused: bool) -> None:
        if is_paused != (hunt.paused_ms is not None) and self._asked != (hunt, is_paused):
            self._asked = hunt, is_paused
            self._client.play(PlayHunt("pause" if is_paused else "resume", hunt.round))

    def close(self) -> None:
        if self._camera:
            self._camera.close()
        self._camera = None

    def _own(self, hunt: Hunt) -> Hunter | None:
        return hunt.hunter(self._client.key) if hunt.is_on else None

    def _standing(self, hunt: Hunt, own: Hunter) -> tuple[str, str]:
        clock_ms = hunt.time_ms(int(1000 * self._viewer.clock_s))
        left = "{}:{:02}".format(*divmod(max(hunt.round_ends_ms - clock_ms, 0) // 1000, 60))
        worth = (
            _("worth {points}", points=hunt.worth(own, clock_ms))
            if hunt.is_seeking(own)
            else _("waiting")
        )
        progress = _("{number} of {total}", number=hunt.round + 1, total=ROUNDS)
        return f"{progress}  ·  {left}", worth

    def _seek(self, spot: Spot | None) -> None:
        if spot != self._sought:
            self.close()
            self._sought, self.picture, self._hints = spot, None, []
            self.corner.show(None)
            if spot:
                pose = Pose.of(spot)
                self._camera = PostcardCamera(self._viewer, pose)
                self._address = self._worker.submit(address_of, self._viewer.city, pose.at_cm)

    def _notice(self, before: Hunt | None, hunt: Hunt) -> None:
        own, key = hunt.hunter(self._client.key), self.context.keys.name("hunt")
        if before is None and hunt.is_on:
            self._outcome = ""
            self._notebook.count_hunt()
        if own is None:
            if before is None and hunt.is_on:
                self._tell(
                    _(
                        "{name} is on a Postcard Hunt  ·  {key} to join",
                        name=hunt.hunters[0].name,
                        key=key,
                    )
                )
            return
        if before is None or (was := before.hunter(own.key)) is None:
            return
        if own.hints > was.hints:
            self._give_hint(own.hints)
        news = []
        for other in hunt.hunters:
            earlier = before.hunter(other.key)
            if other is not own and earlier and other.score > earlier.score:
                news.append(_("{name} has found it!", name=other.name))
        if len(own.points) > len(was.points):
            news.append(self._end_round(own.points[len(was.points)]))
        if before.is_on and not hunt.is_on:
            news.append(self._end_hunt(hunt, own))
        if any(news):
            self._tell("\n".join(filter(None, news)))

    def _give_hint(self, count: int) -> None:
        if self._sought:
            postcard, here = Pose.of(self._sought).at_cm, self.context.player.eye.world_cm
            self._talk.announce(f"hint_{count}", postcard)
            for unwritten in range(len(self._hints) + 1, count + 1):
                hint = self._viewer.city, unwritten, here, postcard
                self._hints.append(self._worker.submit(written_hint, *hint))

    def _lead_again(self) -> None:
        self._is_open = False
        self._give_hint(HINTS)

    def _end_round(self, points: int) -> str:
        self._talk.announce("postcard_found" if points else "postcard_missed")
        if not (self._sought and self._address):
            return ""
        address = self._address.result()
        if not points:
            return _("That one was on {street}", street=address.street)
        code, date = self.context.code_at(Pose.of(self._sought)), datetime.date.today()
        self._notebook.add_find(Find(*address, code, points, date.isoformat()), self.picture)
        return ngettext(
            "Found it: {street}, for {count} point!",
            "Found it: {street}, for {count} points!",
            points,
            street=address.street,
        )

    def _end_hunt(self, hunt: Hunt, own: Hunter) -> str:
        if is_best := own.score > self._notebook.pages.best_score:
            self._notebook.note_score(own.score)
        self._outcome = _outcome_of(hunt, own, is_best=is_best)
        self._talk.announce("hunt_over")
        return self._outcome

    def _start(self) -> None:
        if self._choosing:
            return
        pages, at = self._notebook.pages, self.context.player.eye.world_cm
        known = [Pose.of(spot).at_cm for spot in self._hunt.postcards] if self._hunt else []
        for find in pages.finds[-_MOST_AVOIDED:]:
            with contextlib.suppress(ValueError):
                known.append(viewpoint_of(find.code).at_cm)
        choice = self._viewer.city, at, ROUNDS, pages.hunts, known
        self._choosing = self._worker.submit(postcards, *choice)

    def _move(self, request: PlayHunt, *, closes: bool = False) -> Callable[[], None]:
        def play() -> None:
            self._client.play(request)
            self._is_open = not closes

        return play

    def _open_journal(self, *, is_open: bool) -> None:
        back = functools.partial(self._open_journal, is_open=False)
        self._journal = Journal(self.context, back) if is_open else None

    def _page(self) -> HuntPage | None:
        if not self._is_open:
            return None
        if self._journal:
            return self._journal.page()
        hunt, journal = (
            self._hunt,
            {_("Journal"): functools.partial(self._open_journal, is_open=True)},
        )
        rows = [(one.name, number(one.score, ",")) for one in _ranked(hunt)] if hunt else []
        if not hunt or not (own := self._own(hunt)):
            present = self._client.players.values()
            is_on = hunt and hunt.is_on and any(hunt.hunter(one.key) for one in present)
            join = self._move(PlayHunt("join", 0))
            begin = {_("Join the hunt"): join} if is_on else {_("Start a hunt"): self._start}
            caption = _("Choosing five good views…") if self._choosing else self._outcome
            heading = _("Scores") if is_on else _("The last hunt") * bool(rows)
            return HuntPage(
                _("Postcard Hunt"), None, _rules(), caption, heading, rows, begin | journal
            )
        choices: dict[str, Callable[[], object]] = {}
        if hunt.is_seeking(own):
            choices[_("Go and look")] = self._move(PlayHunt("join", hunt.round), closes=True)
            if own.hints < HINTS:
                hint = _("Hint, for {points}", points=HINT_POINTS)
                choices[hint] = self._move(PlayHunt("hint", hunt.round), closes=True)
            else:
                choices[_("Lead me again")] = self._lead_again
            choices[_("Skip this one")] = self._move(PlayHunt("skip", hunt.round))
        choices[_("Leave the hunt")] = self._move(PlayHunt("leave", hunt.round))
        caption = (
            _("Where was this taken?") if hunt.is_seeking(own) else _("Waiting for the others")
        )
        title = _("Postcard {number} of {total}", number=hunt.round + 1, total=ROUNDS)
        page = HuntPage(
            title, self.picture, [_("Developing…")], caption, _("Scores"), rows, choices | journal
        )
        return page._replace(hints=self.hints)
