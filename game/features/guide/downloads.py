"""Fetching models in the background, when the guide's panel or the pause menu is clicked."""

from collections.abc import Callable, Sequence
from functools import partial

from game.core.download import ModelDownload
from game.core.language import _
from game.features.base import Context, Feature, Frame
from game.features.guide.feature import Guides
from game.features.guide.models import Model, fetch_all, missing_models, smaller_recogniser
from game.features.pause import Pause
from game.ui.menu.page import Contents
from game.ui.menu.pause import Extra
from game.ui.menu.widgets import Button, LongButton


class SpeechDownloads(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        guides, pause = context.get(Guides), context.get(Pause)
        self._talk, self._conversation = guides.talk, guides.conversation
        self._is_first_meeting = not context.player_file.remembered.was_offered_models
        self._has_offered = False
        self._list_downloads()
        self._conversation.download = self._offer
        self._menu = pause.menu
        pause.extras.append(self._menu_rows)
        pause.menu.stoppers.append(lambda: sum(one.stop() for one in self._downloads) > 0)

    def advance(self, frame: Frame) -> None:
        if self._language != self._talk.language:  # which needs other models
            self.close()
            self._list_downloads()
        if self._is_first_meeting and self._conversation.is_open and not self._has_offered:
            self._has_offered, change = True, self.context.player_file.change
            self.context.worker.submit(change, lambda one: setattr(one, "was_offered_models", True))

    def close(self) -> None:
        for download in self._downloads:
            download.close()

    def _list_downloads(self) -> None:
        self._language, notify = self._talk.language, self.context.notices.post
        models = missing_models(self._language)
        singles = [*models, *smaller_recogniser(self._language)]
        self._downloads = [
            ModelDownload(one.description, one.fetch, partial(self._take_up, [one]), notify)
            for one in singles
        ]
        self._size_mb = sum(one.size_mb for one in models)
        self._whole = None
        if models:
            what = _("all that improves the guide ({size} MB)", size=self._size_mb)
            fetch, finish = partial(fetch_all, models), partial(self._take_up, models)
            self._whole = ModelDownload(what, fetch, finish, notify)
            self._downloads.append(self._whole)

    def _take_up(self, models: Sequence[Model]) -> None:
        """Use a new voice. A recogniser and the sentence model are found at the next question."""
        if any(one.is_voice for one in models):
            self._talk.speaker.use(None)

    def page(self) -> Contents:
        rows = [LongButton(one.caption, one.toggle, key=one) for one in self._rows() if one.caption]
        return Contents(_("Voice and ears"), rows, [Button(_("Back"), self._menu.back)])

    def _menu_rows(self) -> list[Extra]:
        """Only what is being fetched is on the menu's first page."""
        rows: list[Extra] = [(one.caption, one.toggle) for one in self._rows() if one.is_running]
        is_offered = any(one.caption for one in self._rows())
        return [*rows, (_("Voice and ears") * is_offered, partial(self._menu.open, self.page))]

    def _rows(self) -> list[ModelDownload]:
        """The one download stands for its parts, once it has been chosen."""
        whole = self._whole
        if whole and (whole.is_running or not whole.caption):
            return [whole]
        return [one for one in self._downloads if one is not whole]

    def _offer(self) -> tuple[str, Callable[[], object]]:
        if not (self._is_first_meeting and self._whole and self._whole.caption):
            return "", tuple
        if self._whole.is_running:
            caption = _("Fetching: {percent}%. Click to stop", percent=self._whole.percent)
        else:
            caption = _(
                "Click to fetch a natural voice, better ears and understanding ({size} MB)",
                size=self._size_mb,
            )
        return caption, self._whole.toggle
