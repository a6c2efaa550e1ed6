"""From a video, through the tracker and QUIC on loopback, to a face in the city."""

import contextlib

import pytest

from engine.face.appearance import Appearance
from engine.face.cloning import Controls
from engine.face.figure import build_figure
from engine.world.rules import GENERATOR_VERSION
from game.features.own_face import OwnFace
from game.input.webcam import Webcam
from game.workshop.heads.portraits import portrait_camera
from netcode.transport.identity import Identity
from netcode.transport.mailbox import now_s
from tests.game.offscreen import Friend, game_of
from tests.netcode.real import LOOPBACK, Visitor
from tools.benchmarks.face_films import FPS, SIZE, film


def opening(avatar):
    """Return how far the jaw of a full head is drawn open, or None while it has a plain one."""
    head = avatar and avatar.body._head
    return head[0]._weights.get("viseme_aa", 0.0) if head else None


@pytest.mark.slow
@pytest.mark.usefixtures("face_models")
def test_a_video_moves_a_face_for_its_player_and_for_a_guest(city, tmp_path):
    with portrait_camera(build_figure(Appearance()), SIZE) as camera:
        frames = [Controls()] * FPS + [Controls(jaw=1.0)] * (FPS // 2)
        video = film(camera, frames, tmp_path / "me.mp4")
    with contextlib.ExitStack() as stack:
        game = stack.enter_context(game_of(city, webcam=Webcam()))
        port = game.hosting.listen(Identity.new(), "", LOOPBACK, 0)
        guest = stack.enter_context(Visitor(port, "Bo", generator=GENERATOR_VERSION))
        guest.until(lambda: guest.client.offer)
        game.friends.append(Friend(guest.client, guest.client.offer.world.probe, game.ahead(2.0)))
        game.until(lambda: guest.client.slot in game.avatars.friends)
        game.press(game.context.settings.keys["camera"][0])
        game.change_settings(camera=True, camera_source=str(video))
        own_face, bo = game.get(OwnFace), game.avatars.friends[guest.client.slot]

        def shows(avatar, least, most):
            """The guest copies what it is sent, so its own face shows what has gone both ways."""
            guest.client.controls = guest.client.expressions.at(now_s()).get(game.client.slot)
            return (share := opening(avatar)) is not None and least <= share <= most

        game.until(lambda: shows(game.avatars.own, 0.4, 1.0))
        game.until(lambda: shows(bo, 0.4, 1.0))
        game.until(lambda: shows(bo, 0.0, 0.15) and guest.client.controls)
        assert (own_face.sign.text, own_face.mirror.camera.region.active) == ("Camera on", True)
        game.change_settings(mirror=False)
        game.until(lambda: own_face.mirror.camera is None)
        game.change_settings(camera=False)
        game.until(lambda: not guest.client.expressions.at(now_s()))
        assert (own_face.sign.text, game.devices.webcam.source) == ("", None)
        assert game.avatars.own.body.worn_face is None
