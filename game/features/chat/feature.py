"""Chat: into the log, into a bubble over the speaker, and if the player likes, aloud."""

from engine.core.day import clock_face
from engine.face.acting import AT_REST
from game.core.language import N_, _
from game.features.base import Context, Feature, Frame
from game.features.chat.log import ChatLog
from game.features.daytime import minute_now
from game.features.guide.feature import Guides
from game.features.guide.remote_voice import RemoteVoice, Saying
from game.features.multiplayer.avatars import Avatar
from game.features.multiplayer.feature import Players
from netcode.client.client import Joined, Left, News
from netcode.protocol.commands import Event, Say, SetTime
from netcode.protocol.limits import LONGEST_CHAT
from netcode.protocol.messages import Welcome

_HINT = N_("Say something, then Enter  ·  Esc to leave")
_ROLL_CALL_S = 1.0  # players who are told of so soon after a welcome were there before it


class Chat(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._bots: set[bytes] = set()
        self.actions = {"chat": lambda: context.screen.ask(_(_HINT), LONGEST_CHAT, self.say)}
        self.log = ChatLog(context.screen.overlay)
        self.voice = RemoteVoice(context.get(Guides).talk.speaker)
        self._avatars = context.get(Players).avatars
        self._talker: Avatar | None = None
        self._roll_call_s = 0.0

    @property
    def is_calling_roll(self) -> bool:
        return self._roll_call_s > 0.0

    def say(self, text: str) -> None:
        if text:
            if self.context.client.trouble:
                self.context.notices.tell(_("That will be said as soon as the host can take it."))
            self.context.send(Say(text))

    def receive(self, news: News) -> None:
        match news:
            case Welcome():
                self._roll_call_s = _ROLL_CALL_S
                for event in news.chat:
                    if isinstance(event.command, Say):
                        self.log.add(event.author, event.name, event.command.text, is_said=True)
            case Joined(player) if self._is_a_bot(player.key):
                self._bots.add(player.key)  # They come and go by the dozen, with every match.
            case Left(player) if player.key in self._bots:
                self._bots.remove(player.key)
            case Joined(player):
                coming = N_("{name} is here") if self.is_calling_roll else N_("{name} joined")
                self.log.add(player.key, player.name, _(coming, name=player.name), is_said=False)
            case Left(player):
                self.log.add(
                    player.key, player.name, _("{name} left", name=player.name), is_said=False
                )
            case Event(command=Say(text)):
                self._hear(news, text)
            case Event(command=SetTime(minute)) if news.author != self.context.client.key:
                time = clock_face(minute_now(self.context, minute))
                change = _("{name} made it {time}", name=news.name, time=time)
                self.log.add(news.author, news.name, change, is_said=False)

    def advance(self, frame: Frame) -> None:
        self._roll_call_s -= frame.elapsed_s
        voice = self.voice
        if not (voice.key or voice.waiting):
            return
        voice.advance(frame.elapsed_s)
        if self._talker:
            self._talker.body.speak(AT_REST)
        talker = self._talker = self._avatars.friend_with(voice.key) if voice.key else None
        if talker:
            talker.body.speak(voice.delivery)
        voice.place(talker.pose if talker else None, frame.view.eye, frame.view.heading_deg)

    def show(self, frame: Frame) -> None:
        screen = self.context.screen
        corner = complex(screen.menu_width, screen.floor)
        self.log.show(frame.elapsed_s, corner, is_open=screen.is_prompting)

    def close(self) -> None:
        self.voice.close()

    def _hear(self, event: Event, text: str) -> None:
        self.log.add(event.author, event.name, text, is_said=True)
        if avatar := self._avatars.friend_with(event.author):
            avatar.tag.say(text)
        if self.context.settings.speak_chat and event.author != self.context.client.key:
            self.voice.waiting.append(Saying(event.author, text))

    def _is_a_bot(self, key: bytes) -> bool:
        return any(one.is_bot and one.key == key for one in self.context.client.games.party.seats)
