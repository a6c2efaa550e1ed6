"""Chat: into the log, into a bubble over the speaker, and if the player likes, aloud."""

from engine.face.acting import AT_REST
from engine.sim.position import Position
from engine.speech.speaker import Speaker
from game.features.chat.log import ChatLog
from game.features.guide.remote_voice import RemoteVoice, Saying
from game.features.multiplayer.avatars import Avatar, Avatars
from game.ui.overlay import Overlay
from netcode.protocol.commands import Event, Say
from netcode.protocol.messages import Presence, Welcome

_ROLL_CALL_S = 1.0  # players who are told of so soon after a welcome were there before it


class Chat:
    def __init__(self, overlay: Overlay, crowd: Avatars, speaker: Speaker) -> None:
        self.log, self.voice = ChatLog(overlay), RemoteVoice(speaker)
        self._crowd = crowd
        self._talker: Avatar | None = None
        self._roll_call_s = 0.0

    def welcome(self, welcome: Welcome) -> None:
        self._roll_call_s = _ROLL_CALL_S
        for event in welcome.chat:
            if isinstance(event.command, Say):
                self.log.add(event.author, event.name, event.command.text, is_said=True)

    @property
    def is_calling_roll(self) -> bool:
        return self._roll_call_s > 0.0

    def tell_of(self, player: Presence, *, has_come: bool) -> None:
        coming = "is here" if self.is_calling_roll else "joined"
        self.log.add(player.key, player.name, coming if has_come else "left", is_said=False)

    def hear(self, event: Event, text: str, *, aloud: bool) -> None:
        self.log.add(event.author, event.name, text, is_said=True)
        if friend := self._crowd.friend_with(event.author):
            friend.tag.say(text)
        if aloud:
            self.voice.waiting.append(Saying(event.author, text))

    def advance(self, elapsed_s: float, eye: Position, heading_deg: float) -> None:
        self._roll_call_s -= elapsed_s
        voice = self.voice
        if not (voice.key or voice.waiting):
            return
        voice.advance(elapsed_s)
        if self._talker:
            self._talker.body.speak(AT_REST)
        talker = self._talker = self._crowd.friend_with(voice.key) if voice.key else None
        if talker:
            talker.body.speak(voice.delivery)
        voice.place(talker.pose if talker else None, eye, heading_deg)
