"""The process that plays the game for one tab, so that all it took goes back when the tab closes.

It reads a `Booking` and writes its answer. It then reads one more word, which says that the last
tab's world is free, and plays until the tab or its own input is closed.
"""

import argparse
import contextlib
import functools
import gc
import logging
import math
import os
import pickle
import sys
import threading

from engine.core.children import pipe_to_parent
from engine.render.audio import play_into
from engine.render.mixing import Desk
from game.browser.devices import BrowserDevices
from game.browser.display import StreamedDisplay
from game.browser.link import Link
from game.browser.messages import fitted
from game.browser.seat import Booking
from game.errors import cause_of
from game.lan import Call, Door
from game.logs import start_logging
from game.quality import choose_quality

_KEY_FILE = "browser.key"  # or it would oust whoever is in the same game at this machine
_log = logging.getLogger(__spec__.name)


def _play(options: argparse.Namespace, devices: BrowserDevices, link: Link) -> None:
    from game.launch import play_on, settings_for  # here, so that the tab is answered first
    from game.sharing.visiting import Visit
    from game.venues import Opener, guest_venue, own_venue
    from game.worlds.flags import request_of

    settings = settings_for(options)
    door = Door(is_announced=not options.no_announce, guest_key_file=_KEY_FILE)
    alone = functools.partial(own_venue, request_of(options), settings.name, None)
    call = Call([options.join], options.password, options.pack, key_file=_KEY_FILE)
    first: Opener = (
        (lambda progress, ask: guest_venue(Visit(call, settings.name), progress, ask))
        if options.join
        else (lambda progress, _: alone(progress))
    )
    display = StreamedDisplay(devices, options.size, link.show, verbose=options.debug)
    with contextlib.closing(display):
        display.open_for_viewer(choose_quality(settings.quality, display.driver).samples)
        play_on(display, devices, options, settings, door, first)


def _visit() -> None:
    gc.disable()  # until the city has loaded: collecting would be a tenth of the wait
    answers, requests = pipe_to_parent(), sys.stdin.buffer
    booking: Booking = pickle.load(requests)
    options, offer = booking.options, booking.offer
    start_logging(debug=options.debug)
    devices, desk, is_ousted = BrowserDevices(offer), Desk(), threading.Event()
    link, pixels = Link(devices, desk), math.prod(fitted(offer.size, options.size))
    devices.tell = link.tell
    play_into(desk)
    try:
        answer: str | ValueError = link.answer(
            offer.sdp, booking.address, options.ice_server, pixels
        )
    except ValueError as error:
        answer = ValueError(str(error))
    pickle.dump(answer, answers)
    answers.flush()
    pickle.load(requests)

    def await_ousting() -> None:
        requests.read()
        is_ousted.set()
        devices.close()

    threading.Thread(target=await_ousting, daemon=True).start()
    try:
        _play(options, devices, link)
        ousted = "The game was opened in another tab, or was stopped."
        farewell = ousted if is_ousted.is_set() else "You have left the game."
    except Exception as error:  # noqa: BLE001 - the player and the terminal are both told
        _log.error("%s", farewell := cause_of(error), exc_info=options.debug)
    link.close(farewell)


if __name__ == "__main__":
    with contextlib.suppress(EOFError):
        _visit()
    os._exit(0)  # some libraries hang or crash while they unload
