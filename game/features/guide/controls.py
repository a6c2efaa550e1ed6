"""The keys, clicks and typing of a conversation, and what its panel shows."""

from collections.abc import Callable, Sequence

from engine.navigation.geometry import heading_of, turn_between
from game.core.language import _
from game.features.base import Context, Frame
from game.features.guide.panel import DOWNLOAD, MICROPHONE, TalkPanel
from game.features.guide.talk import Talk
from game.input.clipboard import edited
from game.input.snapshot import Input
from game.ui.panels import Panel
from game.ui.subtitle import Subtitle

LONGEST_QUESTION = 200
_LINGER_S = 2.5  # of the last subtitle
_IN_SIGHT_DEG = 42.0
_BEHIND_THE_PANEL_DEG = (7.0, 50.0)  # to the right


class TalkControls(Panel):
    covers_view = False

    def __init__(self, context: Context, talk: Talk, panel: TalkPanel) -> None:
        self.root, self.is_open, self._is_wanted = panel.anchor, False, False
        self._context, self._talk, self._panel = context, talk, panel
        self._devices, self._player = context.devices, context.player
        self.subtitle = Subtitle(context.screen.overlay, is_at_top=False)  # for over a panel
        # A row for the panel: its caption, which may be empty, and what a click on it does.
        self.download: Callable[[], tuple[str, Callable[[], object]]] = lambda: ("", tuple)
        self._typed, self._scroll = "", 0
        self._choices: Sequence[str] = ()
        self._is_listening = self._holds_button = False
        self._panel_side = 0  # until it is chosen
        self._quiet_s, self._side_deg = _LINGER_S, 0.0

    def open(self) -> None:
        """Open now, or when the guide has loaded unless another key comes first."""
        self._is_wanted = not self._talk.cast
        if self._talk.cast:
            self._talk.turn_to_nearest()
            self._talk.prepare()
            self._talk.side_talk.take_settled()
            self._choices = self._talk.offered_choices
            self._panel.offer(self._choices)
            self.is_open, self._typed, self._panel_side = True, "", 0
            self._talk.order = None  # one from before would close the panel again
            self._context.screen.panels.open(self)

    def handle(self, given: Input) -> bool:
        numbered = {str(number): text for number, text in enumerate(self._choices, start=1)}
        for letter in given.typed:
            if letter in "\r\n" and self._typed.strip():
                self._talk.ask(self._typed.strip())
                self._typed = ""
            elif letter in numbered and not self._typed:
                self._talk.ask(numbered[letter])
            else:
                self._typed = edited(self._typed, letter, LONGEST_QUESTION, given.clipboard)
        button = self._panel.button_at(given.pointer) if "mouse1" in given.pressed else None
        self._scroll += given.steps("arrow_up", "arrow_down")
        if button == DOWNLOAD:
            self.download()[1]()
        elif button == MICROPHONE:
            self._holds_button = True
        elif button is not None:
            self._talk.ask(self._choices[button])
        return True

    def close(self) -> None:
        self.is_open, self._typed = False, ""

    def suspend(self) -> None:
        self._is_wanted, self._quiet_s = False, _LINGER_S
        self._listen(False)
        self._panel.hide()
        self.subtitle.set("", "")
        self._panel.point_to("", 0.0)

    def advance(self, frame: Frame) -> None:
        talk, panel, keys, elapsed_s = self._talk, self._panel, self._context.keys, frame.elapsed_s
        self._follow_keys(frame.input)
        talk.advance(elapsed_s, is_close_up=self.is_open)
        if talk.order in ("lead", "follow", "leave") and self.is_open:
            self._context.screen.panels.close(self)  # so that the player can walk
        talk.order = None
        if talk.cast is None:
            return
        guide = talk.cast.companion
        bearing_deg = heading_of(guide.offset_from(self._player.eye))
        right_deg = turn_between(self._player.heading_deg, bearing_deg)
        is_lost = guide.escort.mode == "lead" and abs(right_deg) > _IN_SIGHT_DEG
        panel.point_to(guide.post.name if is_lost else "", right_deg)
        self._quiet_s = 0.0 if talk.is_busy or self._is_listening else self._quiet_s + elapsed_s
        is_quiet, is_covered = self._quiet_s >= _LINGER_S, self._context.screen.panels.covers_view
        self.subtitle.set(guide.post.name, talk.performer.subtitle * (is_covered and not is_quiet))
        if is_covered or (is_quiet and not self.is_open):
            panel.hide()
            self._panel_side = 0
            return
        if not self._panel_side:  # and then it stays, so that it can be read
            least_deg, most_deg = _BEHIND_THE_PANEL_DEG
            self._panel_side = -1 if least_deg < right_deg < most_deg else 1
        if self.is_open and (choices := talk.offered_choices) != self._choices:
            self._choices = choices
            panel.offer(choices)
        waiting = _("Listening…") if self._is_listening else talk.heard and f"“{talk.heard}”"
        subtitle = waiting if self._is_listening else talk.performer.subtitle or waiting
        hint = _(
            "{talk} to talk  ·  hold {ask} to ask aloud",
            talk=keys.name("talk"),
            ask=keys.name("ask_aloud"),
        )
        words = guide.post.name, subtitle, hint
        if self.is_open:  # the transcript then has the subtitles' place
            words = waiting if self._is_listening else guide.post.name, "", ""
        panel.show(guide.node.portrait.path, *words, is_open=self.is_open, side=self._panel_side)
        if self.is_open:
            panel.transcript.show(talk.performer.transcript, self._scroll)
            panel.offer_download(self.download()[0])
            self._scroll = 0
        towards = guide.towards_deg(self._player.eye).real  # so that she looks into the camera
        self._side_deg += (towards * (abs(towards) < 90) - self._side_deg) * min(5 * elapsed_s, 1.0)
        panel.close_up.aim(self._side_deg, -0.012, 0.29)
        level = talk.listener.level if talk.listener and self._is_listening else None
        panel.show_input(self._typed, self._devices.position() if self.is_open else None, level)

    def _follow_keys(self, given: Input) -> None:
        if len(given.pressed) > given.actions.count("talk") or self._context.screen.panels.top:
            self._is_wanted = False
        elif self._is_wanted:
            self.open()
        held = self._devices.held
        self._holds_button &= "mouse1" in held
        # A letter cannot be held in the open panel, since it would be typed.
        is_asking = "tab" in held if self.is_open else "ask_aloud" in given.held_actions
        self._listen(self._holds_button or is_asking)

    def _listen(self, is_listening: bool) -> None:
        if is_listening != self._is_listening:
            self._is_listening = is_listening
            self._talk.listen(is_listening=is_listening)
