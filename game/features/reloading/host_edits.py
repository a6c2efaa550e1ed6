"""Following the host's edits in a running game, as a guest."""

import logging
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from content.bundles import Bundle
from content.files import PackError
from content.finding import Pack
from content.mistakes import Mistakes
from content.packs import PackStack
from engine.core.translatable import message
from engine.probe import probe_of
from engine.render import pictures
from engine.streaming.view import View
from game.core.language import _
from game.features.base import Context, Feature, Frame
from game.features.pause import Pause
from game.features.reloading.card import DiagnosticsCard
from game.features.reloading.city_switch import CitySwitch
from game.features.reloading.diagnostics import Diagnostic
from game.features.reloading.rebuild import PackEdit, guide_files, rebuild
from game.network.sharing.pack_fetch import PackFetch, shown_size
from game.network.sharing.pack_sync import PackSync
from game.network.sharing.receiving import source_of
from game.ui.menu.pause import Extra
from game.ui.menu.style import WARNING
from netcode.protocol.editions import edition_of
from netcode.protocol.values import World

_DIFFERENT = message(
    "This machine generates a different city from the host's edited packs. "
    "Install the same release as the host."
)
_log = logging.getLogger(__name__)


class _DifferentCityError(Exception):
    pass


class HostEdits(Feature):
    def __init__(self, context: Context, pack_sync: PackSync) -> None:
        super().__init__(context)
        self._pack_sync, self._city_switch = pack_sync, CitySwitch(context)
        self._card = DiagnosticsCard(context.screen.overlay)
        self.menu_row: Extra = "", None
        context.get(Pause).extras.append(lambda: [self.menu_row])
        self._folders = context.game.folders  # whose words the guide has, or has been handed
        self._taken: PackFetch | None = pack_sync.first
        self._worker = ThreadPoolExecutor(1, "edits")
        self._making: tuple[Future[PackEdit], Sequence[Path]] | None = None
        self._trouble = ""

    def advance(self, frame: Frame) -> None:
        latest = self._pack_sync.advance()
        try:
            self._go_on(latest, frame.view)
        except _DifferentCityError:
            self.context.client.leave(_DIFFERENT)
        except (RuntimeError, PackError, OSError) as error:
            _log.warning("%s", error)
            self._trouble = str(error)
        self._show(latest)

    def close(self) -> None:
        self._worker.shutdown(cancel_futures=True)
        self._card.close()

    def _go_on(self, latest: PackFetch, view: View) -> None:
        if self._making and self._making[0].done():
            (made, folders), self._making = self._making, None
            self._city_switch.begin(made.result())
            self._folders = folders
        if latest is not self._taken and latest.folders.done() and not self._making:
            self._taken, self._trouble = latest, ""
            folders = latest.folders.result()
            making = self._worker.submit(_edit_of, latest.world, folders, self._folders)
            self._making = making, folders
        if self._city_switch.advance(view):
            self.context.notices.tell(_("The host has changed the city"))
            _log.info("reloaded")

    def _show(self, latest: PackFetch) -> None:
        if latest.needs_consent and (request := latest.request):
            what = f"{request.names} ({shown_size(request.size)})"
            advice = _(
                "To see the same city as the others, press Esc and download {packs}.", packs=what
            )
            self._card.show(_("The host has changed the city"), [Diagnostic(advice)])
            self.menu_row = _("Download {packs}", packs=what), self._pack_sync.consent.set
        elif self._trouble and latest is self._taken:
            diagnostics = [Diagnostic(line) for line in self._trouble.splitlines()]
            self._card.show(_("The host's change cannot be followed"), diagnostics, WARNING)
            self.menu_row = _("Try the host's change again"), self._pack_sync.try_again
        else:
            self._card.show("", ())
            self.menu_row = "", None


def _edit_of(world: World, folders: Sequence[Path], before: Sequence[Path]) -> PackEdit:
    packs = [
        Pack(one, Path(source_of(pack))) for one, pack in zip(folders, world.packs, strict=True)
    ]
    old, new = (guide_files([Bundle.read(one) for one in some]) for some in (before, folders))
    mistakes = Mistakes()
    edit = rebuild(
        PackStack.of(packs, mistakes), world.seed, mistakes, (), has_new_words=old != new
    )
    mistakes.raise_any()
    assert edit and edit.city
    if probe_of(edit.city) != world.probe:
        raise _DifferentCityError
    pictures.prepare(edit.city.design.surfaces)
    return edit._replace(edition=edition_of(world.packs))
