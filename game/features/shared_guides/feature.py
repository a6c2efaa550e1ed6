"""Showing other players' guides, and sharing the player's own."""

from engine.city import City
from game.features.base import Context, Feature, Frame
from game.features.guide.feature import Guides
from game.features.multiplayer.feature import Players
from game.features.shared_guides.other_guides import OtherGuides
from game.features.shared_guides.own_guide import OwnGuide
from netcode.client.client import News
from netcode.protocol.commands import Event, GuideSays
from netcode.protocol.poses import Pose


class SharedGuides(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._guides, self._players = context.get(Guides), context.get(Players)
        talk = self._guides.talk
        self.others = OtherGuides(
            context.viewer.scene.root, context.screen.overlay, talk, context.city.design.wardrobe
        )
        self._own = OwnGuide(context.client, talk)

    def share_own(self, player: Pose) -> Pose | None:
        """Tell the host about the player's guide, and return her pose if others may see her."""
        is_talking, watchers = self._guides.conversation.is_open, self._players.avatars.friends
        return self._own.share(player, is_talking=is_talking, is_watched=bool(watchers))

    def receive(self, news: News) -> None:
        client = self.context.client
        match news:
            case Event(author=author, command=GuideSays() as line) if author != client.key:
                self.others.hear(author, line, client.players, self.context.player.eye)

    def change_city(self, before: City) -> None:
        self.others.dress(self.context.city.design.wardrobe)

    def show(self, frame: Frame) -> None:
        poses, players, view = self._players.poses, self.context.client.players, frame.view
        if styles := self._players.avatars.styles:  # a guide would give away a player who hides
            hidden = {key for key, style in styles.items() if style.is_hidden}
            poses = {
                body: one for body, one in poses.items() if players[body.slot].key not in hidden
            }
        self.others.speak(poses, players, view.eye, view.heading_deg, frame.elapsed_s)
        self.others.show(poses, players, view.eye, self._players.elapsed_s)

    def close(self) -> None:
        self.others.close()
