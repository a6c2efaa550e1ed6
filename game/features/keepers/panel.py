"""The keys, clicks and typing of a talk with a keeper, in a panel like the guide's."""

from collections.abc import Callable, Sequence

from engine.listening.listener import Listener
from game.core.language import _
from game.features.base import Context
from game.features.guide.controls import LONGEST_QUESTION
from game.features.guide.panel import MICROPHONE, TalkPanel
from game.features.guide.transcript import Transcript
from game.features.keepers.staff import Keeper
from game.input.clipboard import edited
from game.input.snapshot import Input
from game.ui.panels import Panel

_CLOSE_UP_M = -0.012, 0.29  # its level, and its height


class KeeperPanel(Panel):
    def __init__(self, context: Context, ask: Callable[[str], object]) -> None:
        self.view = TalkPanel(context.screen.overlay)
        self.root, self._context, self._ask = self.view.anchor, context, ask
        self.choices: Sequence[str] = ()
        self._typed, self._scroll, self._side_deg = "", 0, 0.0
        self._holds_button = False

    @property
    def wants_to_listen(self) -> bool:
        held = self._context.devices.held
        self._holds_button &= "mouse1" in held
        return self._holds_button or "tab" in held

    def begin(self) -> Transcript:
        """Clear the last keeper's words away, and return where this one's are to go."""
        self.offer(())
        self.view.transcript.clear()
        return Transcript()

    def offer(self, choices: Sequence[str]) -> None:
        self.choices = choices
        self.view.offer(choices)

    def handle(self, given: Input) -> bool:
        numbered = {str(number): text for number, text in enumerate(self.choices, start=1)}
        for letter in given.typed:
            if letter in "\r\n" and self._typed.strip():
                self._ask(self._typed.strip())
                self._typed = ""
            elif letter in numbered and not self._typed:
                self._ask(numbered[letter])
            else:
                self._typed = edited(self._typed, letter, LONGEST_QUESTION, given.clipboard)
        self._scroll += given.steps("arrow_up", "arrow_down")
        button = self.view.button_at(given.pointer) if "mouse1" in given.pressed else None
        if button == MICROPHONE:
            self._holds_button = True
        elif button is not None:
            self._ask(self.choices[button])
        return True

    def show(
        self, elapsed_s: float, keeper: Keeper, said: Transcript, listener: Listener | None
    ) -> None:
        """`listener` is given while it listens."""
        view, actor = self.view, keeper.actor
        title = _("Listening…") if listener else keeper.title
        view.show(actor.node.portrait.path, title, "", "", is_open=True, side=-1)
        view.transcript.show(said, self._scroll)
        self._scroll, towards = 0, actor.towards_deg(self._context.player.eye).real
        self._side_deg += (towards * (abs(towards) < 90) - self._side_deg) * min(5 * elapsed_s, 1.0)
        view.close_up.aim(self._side_deg, *_CLOSE_UP_M)
        level = listener.level if listener else None
        view.show_input(self._typed, self._context.devices.position(), level)

    def close(self) -> None:
        self._typed = ""
        self.view.hide()
