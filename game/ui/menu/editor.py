"""The settings while a menu changes them."""

import dataclasses
from collections.abc import Callable
from typing import Any

from game.core.language import _
from game.storage.language_setting import apply_language
from game.storage.settings import Settings
from game.storage.settings_file import save_settings


class Editor:
    def __init__(
        self,
        settings: Settings,
        tell: Callable[[str], None],
        on_change: Callable[[Settings], None] = lambda _: None,
    ) -> None:
        self.settings = self._saved = self._tried = settings
        self._tell, self._on_change = tell, on_change

    def change(self, **values: Any) -> None:
        before, self.settings = self.settings, dataclasses.replace(self.settings, **values)
        if self.settings.language != before.language:
            self._tell("\n\n".join(apply_language(self.settings.language)))
        if self.settings != before:
            self._on_change(self.settings)

    def save(self) -> None:
        """Save the settings if they have changed. A failure is tried again with the next change."""
        if self.settings == self._tried:
            return
        self._tried = self.settings
        try:
            kept = save_settings(self.settings, since=self._saved)
        except OSError as error:
            self._tell(
                _("The settings were not saved, and hold only until you quit. {error}", error=error)
            )
            return
        self._saved = self.settings
        if kept:
            self._tell(
                _(
                    "The settings file was damaged, or a newer game's. It is kept as {path}",
                    path=kept,
                )
            )
