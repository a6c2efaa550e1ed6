"""The window's life: a game, the menu, another game."""

import argparse
import contextlib
import dataclasses
import functools
import gc
import logging
from collections.abc import Sequence
from pathlib import Path

from content.bundles import Bundle
from engine.render.display import Display
from game.devices import Devices, WindowDevices
from game.entering import Stage, open_session
from game.errors import EXPLAINED
from game.guide.talk import GuideSettings
from game.lan import Call, Door
from game.loading import Loading, WindowClosedError
from game.lobby import open_lobby
from game.menu.choices import Choice, Join, Play, Quit
from game.moderation import HostModerator
from game.place_codes import Viewpoint
from game.quality import choose_quality
from game.settings import Settings, load_settings
from game.tutor import Tutor
from game.venues import Opener, Venue, guest_venue, own_venue
from game.waiting import DeclinedError
from game.worlds.opening import WorldRequest
from game.worlds.packs import read_over_default
from netcode.protocol.editions import edition_of
from netcode.protocol.messages import CHANGED_CERTIFICATE

_log = logging.getLogger(__name__)


def settings_for(options: argparse.Namespace) -> Settings:
    """Flags win, for this run only."""
    flags = {"name": options.name, "quality": options.quality}
    flags |= {"voice": options.voice, "mouse_mode": options.mouse}
    given = {name: value for name, value in flags.items() if value is not None}
    return dataclasses.replace(load_settings(functools.partial(_log.warning, "%s")), **given)


def launch(
    options: argparse.Namespace, settings: Settings, door: Door, first: Opener | None
) -> None:
    """With no `first` game, it starts at the menu. Raises `NoScreenError`."""
    with contextlib.closing(Display(for_window=True, verbose=options.debug)) as display:
        quality = choose_quality(settings.quality, display.driver)
        _log.debug("%s quality on %s", quality.name, display.driver.renderer)
        display.open(options.size, quality.samples, "Everstreet")
        devices = WindowDevices(display.output, settings.mouse_mode)
        play_on(display, devices, options, settings, door, first)


def play_on(
    display: Display,
    devices: Devices,
    options: argparse.Namespace,
    settings: Settings,
    door: Door,
    first: Opener | None,
) -> None:
    with contextlib.suppress(WindowClosedError):
        window = _Window(display, devices, options, settings, door)
        # A game that the command line names fails as a command does; later ones, in the menu.
        message = (
            window.play(window.open(first), options.place or options.at, options.time)
            if first
            else ""
        )
        while message is not None and (venue := window.choose(message)):
            try:
                message = window.play(venue)
            except EXPLAINED as error:
                _log.warning("%s", message := str(error))


class _Window:
    def __init__(
        self,
        display: Display,
        devices: Devices,
        options: argparse.Namespace,
        settings: Settings,
        door: Door,
    ) -> None:
        self._display, self._devices = display, devices
        self._options, self._settings, self._door = options, settings, door

    def open(self, opener: Opener) -> Venue:
        with contextlib.closing(Loading(self._display, self._devices)) as loading:
            return opener(loading.reporter, loading.ask)

    def play(
        self, venue: Venue, at: Viewpoint | complex | None = None, hours: float | None = None
    ) -> str | None:
        """Returns what to say in the menu, or None if the player has quit."""
        client, stage = venue.client, self._stage(venue.folders)
        with (
            contextlib.closing(venue),
            open_session(venue.city, client, stage, at, hours) as session,
        ):
            session.pause.addresses = venue.addresses
            if venue.hosting:
                session.company.moderator = HostModerator(venue.hosting, session.talk.notify)
            if venue.mods:
                session.follow(venue.mods)
            if venue.supply:
                session.follow_host(venue.supply, venue.folders)
            if client.offer and client.offer.is_newcomer:
                session.tutor = Tutor(session.talk)
            session.run()
            self._settings = session.pause.menu.settings
        if client.status == "ended":
            _log.warning("%s", client.trouble)
            return client.trouble
        return "" if session.wants_menu else None

    def choose(self, message: str) -> Venue | None:
        """None if the player has quit."""
        gc.collect()  # the last game, before the next is frozen with it
        with open_lobby(self._stage(), self._door) as lobby:
            if message:
                lobby.menu.show_error(message)
            while not isinstance(choice := lobby.choose(), Quit):
                self._settings = lobby.menu.settings
                try:
                    return self.open(self._opener(choice))
                except DeclinedError:
                    continue
                except EXPLAINED as error:
                    _log.warning("%s", error)
                    lobby.menu.show_error(str(error), *_remedy(choice, error))
        return None

    def _stage(self, folders: Sequence[Path] = ()) -> Stage:
        options, settings = self._options, self._settings
        helpers = options.recogniser, options.dialogue_server, self._devices.microphone
        guide = GuideSettings(folders, settings.voice, *helpers)
        quality = choose_quality(settings.quality, self._display.driver)
        stage = Stage(self._display, self._devices, quality, guide, settings)
        if not options.tiles:
            return stage
        bundles = list(map(Bundle.read, folders)) or read_over_default(())
        return dataclasses.replace(stage, tile_servers=options.tiles, edition=edition_of(bundles))

    def _opener(self, choice: Play | Join) -> Opener:
        name, password = self._settings.name, choice.password
        if isinstance(choice, Join):
            from game.sharing.visiting import Visit  # single player does without QUIC

            where = self._options.pack, self._door.bind
            call = Call(choice.addresses, password, *where, choice.trusts_new_certificate)
            call = call._replace(key_file=self._door.guest_key_file)
            return lambda progress, ask: guest_venue(Visit(call, name), progress, ask)
        request = WorldRequest(choice.world, choice.seed, choice.packs, must_be_new=choice.is_new)
        door = dataclasses.replace(self._door, password=password, takes_any_port=True)
        own = functools.partial(own_venue, request, name, door if choice.is_hosted else None)
        return lambda progress, _: own(progress)


def _remedy(choice: Choice, error: Exception) -> tuple[Choice | None, str]:
    if isinstance(choice, Join) and str(error).startswith(CHANGED_CERTIFICATE):
        return dataclasses.replace(choice, trusts_new_certificate=True), "Trust the new host"
    return None, ""
