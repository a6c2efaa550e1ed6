"""The window's life: a game, the menu, another game."""

import argparse
import contextlib
import dataclasses
import functools
import gc
import logging
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from content.bundles import Bundle
from content.files import PackError
from engine.render.display import Display
from game.app.auto_quality import TIMING, known_quality, remember_quality, time_qualities
from game.app.entering import Frontend, open_session
from game.app.loading import Loading, WindowClosedError
from game.app.lobby import open_lobby
from game.app.session import Session
from game.core.errors import EXPLAINED, cause_of
from game.core.icon import icon_file
from game.core.kernels import COMPILING, BackgroundLoad, load_kernels
from game.core.language import _
from game.core.quality import QUALITIES, choose_quality
from game.core.reports import crash
from game.features.base import SpeechFlags
from game.input.devices import Devices, WindowDevices
from game.network.lan import JoinRequest, LanOptions
from game.network.open_game import Opener, OpenGame, join_game, open_own_game
from game.network.waiting import DeclinedError
from game.storage.language_setting import apply_language
from game.storage.place_codes import Viewpoint
from game.storage.player_file import PlayerFile, Remembered, player_path
from game.storage.settings import Settings
from game.storage.settings_file import load_settings
from game.storage.worlds.opening import WorldRequest
from game.storage.worlds.packs import read_over_default
from game.ui.menu.choices import Choice, Join, Play, Quit
from netcode.protocol.editions import edition_of
from netcode.protocol.messages import CHANGED_CERTIFICATE

_UNTIMED_QUALITY = "medium"  # of the city behind the menu, which does not wait for the timing
_log = logging.getLogger(__name__)


def settings_for(options: argparse.Namespace) -> Settings:
    """Load the settings, let the flags win for this run only, and take up their language."""
    flags: dict[str, Any] = {"name": options.name, "quality": options.quality}
    flags |= {"voice": options.voice, "mouse_mode": options.mouse}
    flags |= {"language": options.language and options.language.tag}
    if options.camera:
        flags |= {"camera": True, "camera_source": options.camera}
    given = {name: value for name, value in flags.items() if value is not None}
    settings = dataclasses.replace(load_settings(functools.partial(_log.warning, "%s")), **given)
    apply_language(settings.language)
    return settings


def launch(
    options: argparse.Namespace, settings: Settings, lan: LanOptions, first: Opener | None
) -> None:
    """Open the window, at the menu if there is no `first` game. Raises `NoScreenError`."""
    display = Display(for_window=True, vsync=settings.vsync, verbose=options.debug)
    with contextlib.closing(display):
        quality = choose_quality(settings.quality or known_quality(display), display.driver)
        display.open(options.size, quality.samples, "Everstreet", icon_file())
        devices = WindowDevices(display.output, settings.mouse_mode)
        play_on(display, devices, options, settings, lan, first, PlayerFile(player_path()))


def play_on(
    display: Display,
    devices: Devices,
    options: argparse.Namespace,
    settings: Settings,
    lan: LanOptions,
    first: Opener | None,
    player_file: PlayerFile,
) -> None:
    window = _Window(display, devices, options, settings, lan, player_file)
    with contextlib.closing(window), contextlib.suppress(WindowClosedError):
        try:
            _play_games(window, options, first)
        except (WindowClosedError, PackError, *EXPLAINED):
            raise
        except Exception as error:
            raise crash(error, window.facts) from error


def _play_games(window: "_Window", options: argparse.Namespace, first: Opener | None) -> None:
    """A game that the command line names fails as a command does; later ones, in the menu."""
    at = options.place or options.at
    message = window.play(window.open(first), at, options.time) if first else ""
    while message is not None and (chosen := window.choose(message)):
        try:
            message = window.play(*chosen)
        except EXPLAINED as error:
            _log.warning("%s", message := str(error))


class _Window:
    def __init__(
        self,
        display: Display,
        devices: Devices,
        options: argparse.Namespace,
        settings: Settings,
        lan: LanOptions,
        player_file: PlayerFile,
    ) -> None:
        self._display, self._devices, self._player_file = display, devices, player_file
        self._options, self._settings, self._lan = options, settings, lan
        self._timed_quality: str | None = None
        self._kernels: BackgroundLoad | None = None
        self.facts: dict[str, object] = {"driver": display.driver}  # for a report of an error

    def close(self) -> None:
        if self._kernels:
            self._kernels.close()

    def open(self, opener: Opener) -> OpenGame:
        with contextlib.closing(Loading(self._display, self._devices)) as loading:
            return opener(loading.reporter, loading.ask)

    def play(
        self, game: OpenGame, at: Viewpoint | complex | None = None, hours: float | None = None
    ) -> str | None:
        """Play a game. Returns what to say in the menu, or None if the player has quit."""
        client = game.client
        if game.lan:
            game.lan.usual = self._lan
        self.facts |= {"seed": game.city.seed, "hosting": bool(game.addresses)}
        session: Session | None = None
        try:
            with open_session(game, self._frontend(game.folders), at, hours) as session:
                self.facts["packs"] = game.pack_names
                try:
                    session.run()
                finally:
                    self.facts["place"] = session.context.code_at(session.context.player.pose)
        except Exception as error:
            if session is None and isinstance(error, (WindowClosedError, *EXPLAINED)):
                game.close()
                raise
            raise crash(error, self.facts, _close_after_crash(game)) from error
        except BaseException:
            game.close()
            raise
        game.close()
        self._settings = session.context.settings
        if client.status == "ended":
            _log.warning("%s", client.trouble)
            return client.trouble
        return "" if session.context.wants_menu else None

    def choose(self, message: str) -> tuple[OpenGame, Viewpoint | None] | None:
        """Show the menu until a game is open, with any place to start. None means to quit."""
        gc.collect()  # the last game, before the next is frozen with it
        self._kernels = kernels = self._kernels or BackgroundLoad()
        untimed = self._timed_quality or known_quality(self._display) or _UNTIMED_QUALITY
        with open_lobby(self._frontend(automatic=untimed), self._lan, kernels) as lobby:
            if message:
                lobby.menu.show_error(message)
            while not isinstance(choice := lobby.choose(), Quit):
                self._settings = lobby.menu.settings
                try:
                    with contextlib.closing(Loading(self._display, self._devices)) as loading:
                        kernels.wait(loading.reporter(_(COMPILING)))
                    game = self.open(self._opener(choice))
                except DeclinedError:
                    continue
                except EXPLAINED as error:
                    _log.warning("%s", error)
                    lobby.menu.show_error(str(error), *_remedy(choice, error))
                else:
                    self._player_file.change(functools.partial(_note_password, choice, game))
                    return game, choice.place if isinstance(choice, Play) else None
        return None

    def _frontend(self, folders: Sequence[Path] = (), automatic: str = "") -> Frontend:
        options, settings = self._options, self._settings
        flags = SpeechFlags(options.recogniser, options.dialogue_server)
        quality = QUALITIES[settings.quality or automatic or self._auto_quality()]
        quality = quality.seeing(settings.view_distance_m)
        _log.debug("%s quality on %s", quality.name, self._display.driver.renderer)
        self.facts["quality"] = quality.name
        frontend = Frontend(self._display, self._devices, quality, settings, flags)
        frontend = dataclasses.replace(frontend, player_file=self._player_file)
        if not options.tiles:
            return frontend
        bundles = list(map(Bundle.read, folders)) or read_over_default(())
        return dataclasses.replace(
            frontend, tile_servers=options.tiles, edition=edition_of(bundles)
        )

    def _auto_quality(self) -> str:
        display = self._display
        self._timed_quality = self._timed_quality or known_quality(display)
        if self._timed_quality is None:
            with contextlib.closing(Loading(display, self._devices)) as loading:
                load_kernels(loading.reporter(_(COMPILING)))
                self._timed_quality = time_qualities(display, loading.reporter(_(TIMING)))
            remember_quality(display, self._timed_quality)
        return self._timed_quality

    def _opener(self, choice: Play | Join) -> Opener:
        name, password = self._settings.name, choice.password
        if isinstance(choice, Join):
            from game.network.sharing.guest import GuestConnection  # single player needs no QUIC

            where = self._options.pack, self._lan.bind
            call = JoinRequest(choice.addresses, password, *where, choice.trusts_new_certificate)
            call = call._replace(key_file=self._lan.guest_key_file)
            return lambda progress, ask: join_game(GuestConnection(call, name), progress, ask)
        request = WorldRequest(choice.world, choice.seed, choice.packs, must_be_new=choice.is_new)
        lan = dataclasses.replace(self._lan, password=password, takes_any_port=True)
        own = functools.partial(open_own_game, request, name, lan if choice.is_hosted else None)
        return lambda progress, _ask: own(progress)


def _close_after_crash(game: OpenGame) -> str:
    try:
        game.close()
    except Exception as error:  # noqa: BLE001 - the first error is the one to report
        _log.warning("%s", trouble := cause_of(error))
        return _("The latest changes may be lost: {error}.", error=trouble.rstrip("."))
    return _("Your world is saved.") if game.hosting else ""


def _note_password(choice: Play | Join, game: OpenGame, remembered: Remembered) -> None:
    if isinstance(choice, Join):
        passwords, label = remembered.guest_passwords, choice.label.casefold()
        remembered.last_address = choice.label if choice.is_typed else remembered.last_address
    elif choice.is_hosted:
        passwords, label = remembered.host_passwords, game.world_name
    else:
        return
    passwords.pop(label, None)
    if choice.password:
        passwords[label] = choice.password


def _remedy(choice: Choice, error: Exception) -> tuple[Choice | None, str]:
    if isinstance(choice, Join) and str(error).startswith(CHANGED_CERTIFICATE):
        return dataclasses.replace(choice, trusts_new_certificate=True), _("Trust the new host")
    return None, ""
