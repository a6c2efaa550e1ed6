"""The page that asks a new player what to call them."""

from collections.abc import Callable

from game.core.language import N_, _
from game.ui.menu.editor import Editor
from game.ui.menu.field import Field
from game.ui.menu.page import Contents, with_problem
from game.ui.menu.widgets import Button, paragraph, space
from netcode.protocol.limits import LONGEST_NAME
from netcode.protocol.values import folded, plain

_WHY = N_("Friends see it over your head and in chat. You can change it in Settings.")


class NamePage:
    def __init__(self, editor: Editor, go_on: Callable[[], None]) -> None:
        self._editor, self._go_on = editor, go_on
        self._name = Field(_("What is your name?"), LONGEST_NAME, submit=self._accept)
        self._name.offer(editor.settings.name)

    def __call__(self) -> Contents:
        done = Button(_("That's me"), self._accept, is_primary=True)
        return Contents(
            _("Welcome"), [*with_problem(self._name), *paragraph(_(_WHY)), space(), done]
        )

    def _accept(self) -> None:
        if folded(name := plain(self._name.text, LONGEST_NAME)):
            self._editor.change(name=name)
            self._go_on()
        else:
            self._name.problem = _("A name needs a letter or a digit.")
