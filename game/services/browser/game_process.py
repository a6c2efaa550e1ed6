"""The process that plays the game for one tab, so that all it took goes back when the tab closes.

It reads a `LaunchRequest` and writes its answer. It then reads one more word, which says that
the last tab's world is free, and plays until the tab or its own input is closed.
"""

import argparse
import contextlib
import functools
import gc
import logging
import math
import os
import pickle
import threading

from engine.core.children import pipe_to_parent, reserve_input
from engine.render.audio import play_into
from engine.render.mixing import SoftwareMixer
from game.core.errors import cause_of
from game.core.logs import start_logging
from game.core.quality import choose_quality
from game.network.lan import JoinRequest, LanOptions
from game.services.browser.devices import BrowserDevices
from game.services.browser.display import StreamedDisplay
from game.services.browser.launcher import LaunchRequest
from game.services.browser.link import WebRtcLink
from game.services.browser.messages import fitted

_KEY_FILE = "browser.key"  # or it would oust whoever is in the same game at this machine
_log = logging.getLogger(__spec__.name)


def _play(options: argparse.Namespace, devices: BrowserDevices, link: WebRtcLink) -> None:
    from game.app.launch import play_on, settings_for  # here, so that the tab is answered first
    from game.network.open_game import Opener, join_game, open_own_game
    from game.network.sharing.guest import GuestConnection
    from game.storage.player_file import PlayerFile
    from game.storage.worlds.request import request_of

    settings = settings_for(options)
    lan = LanOptions(is_announced=not options.no_announce, guest_key_file=_KEY_FILE)
    alone = functools.partial(open_own_game, request_of(options), settings.name, None)
    call = JoinRequest([options.join], options.password, options.pack, key_file=_KEY_FILE)
    first: Opener = (
        (lambda progress, ask: join_game(GuestConnection(call, settings.name), progress, ask))
        if options.join
        else (lambda progress, _: alone(progress))
    )
    display = StreamedDisplay(devices, options.size, link.show, verbose=options.debug)
    with contextlib.closing(display):
        display.open_for_viewer(choose_quality(settings.quality, display.driver).samples)
        play_on(display, devices, options, settings, lan, first, PlayerFile())


def _serve_tab() -> None:
    gc.disable()  # until the city has loaded: collecting would be a tenth of the wait
    answers, requests = pipe_to_parent(), reserve_input()
    request: LaunchRequest = pickle.load(requests)
    options, offer = request.options, request.offer
    start_logging(debug=options.debug)
    devices, mixer, is_replaced = BrowserDevices(offer), SoftwareMixer(), threading.Event()
    link, pixels = WebRtcLink(devices, mixer), math.prod(fitted(offer.size, options.size))
    devices.tell = link.tell
    play_into(mixer)
    try:
        answer: str | ValueError = link.answer(
            offer.sdp, request.address, options.ice_server, pixels
        )
    except ValueError as error:
        answer = ValueError(str(error))
    pickle.dump(answer, answers)
    answers.flush()
    pickle.load(requests)

    def await_replacement() -> None:
        requests.read()
        is_replaced.set()
        devices.close()

    threading.Thread(target=await_replacement, daemon=True).start()
    try:
        _play(options, devices, link)
        replaced = "The game was opened in another tab, or was stopped."
        farewell = replaced if is_replaced.is_set() else "You have left the game."
    except Exception as error:  # noqa: BLE001 - the player and the terminal are both told
        _log.error("%s", farewell := cause_of(error), exc_info=options.debug)
    link.close(farewell)


if __name__ == "__main__":
    with contextlib.suppress(EOFError):
        _serve_tab()
    os._exit(0)  # some libraries hang or crash while they unload
