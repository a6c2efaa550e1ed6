"""What the maps show, and what can be done with places: bookmarks and codes."""

import contextlib
from collections.abc import Callable, Sequence

from engine.core.plane import CM_PER_M, snap
from game.features.guide.talk import Talk
from game.features.map.chart import Chart, Pin
from game.features.map.full_map import FullMap
from game.features.map.renderer import MapRenderer
from game.features.multiplayer.company import Company
from game.scene.viewer import Viewer
from game.storage.notebook import MOST_BOOKMARKS, Bookmark, Notebook
from game.storage.place_codes import LONGEST_CODE, viewpoint_of
from game.storage.viewpoints import code_at, pose_at
from game.ui.hud import Hud
from game.ui.prompt import TextPrompt
from game.ui.shapes import ACCENT, PANEL, WHITE, add_panel
from game.ui.text import ink_of
from netcode.client.client import Client

_MINIMAP = (-182.0, -17.0, -218.0, -53.0)
_MINIMAP_CM_PER_UNIT = 140.0
_ZOOMED_OUT, _ZOOM_OUT_M_S, _ZOOM_IN_M_S = 4.0, 100.0, 60.0
_REDRAW_S = 0.4
_LONGEST_NAME = 40
_MOST_FRIENDS = 24


class Maps:
    def __init__(
        self,
        client: Client,
        viewer: Viewer,
        hud: Hud,
        talk: Talk,
        company: Company,
        notebook: Notebook,
    ) -> None:
        self.renderer = MapRenderer(viewer.city)
        self._client, self._viewer, self._hud, self._talk = client, viewer, hud, talk
        self._company, self._notebook = company, notebook
        self._corner = hud.overlay.anchor(1, 1, is_behind=True)
        left, right, bottom, top = _MINIMAP
        border = self._corner.attach_new_node("border")  # in strips: covered pixels cost time too
        for side in (left - 3, right):
            add_panel(border, (side, side + 3, bottom - 3, top + 3), PANEL)
        for level in (bottom - 3, top):
            add_panel(border, (left, right, level, level + 3), PANEL)
        border.flatten_strong()
        self.minimap = Chart(self._corner, _MINIMAP, _MINIMAP_CM_PER_UNIT)
        self._due_s = 0.0
        self._marks: list[Pin] = []
        self._pin_bookmarks()

    @property
    def bookmarks(self) -> list[Bookmark]:
        return self._notebook.pages.bookmarks

    def advance(self, elapsed_s: float, speed_m_s: float) -> None:
        if self.renderer.city is not self._viewer.city:  # the packs have been reloaded
            self.renderer.close()
            self.renderer = MapRenderer(self._viewer.city)
        if isinstance(self._company.dialog, FullMap):  # which covers it, and needs the sheets
            return
        at_cm, heading_deg = self.own_place()
        self.minimap.middle_cm, self._due_s = at_cm, self._due_s - elapsed_s
        if self._due_s < 0.0:
            if not _ZOOM_IN_M_S < speed_m_s < _ZOOM_OUT_M_S:
                zoom = _ZOOMED_OUT if speed_m_s > _ZOOM_IN_M_S else 1.0
                self.minimap.cm_per_unit = _MINIMAP_CM_PER_UNIT * zoom
            self.minimap.draw(self.renderer, self.route(), self.pins())
            self._due_s = _REDRAW_S if self.minimap.is_whole else _REDRAW_S / 4
        self.minimap.aim(at_cm, heading_deg)

    def close(self) -> None:
        self.renderer.close()

    def open_map(self) -> None:
        self._company.dialog = FullMap(self._hud.overlay, self, self.own_place()[0])

    def own_place(self) -> tuple[complex, float]:
        pose = self._company.pose
        return pose.at_cm, pose.heading_deg

    def own_code(self) -> str:
        return code_at(self._viewer.city, self._company.pose)

    def route(self) -> Sequence[complex]:
        return self._talk.cast.companion.escort.route if self._talk.cast else ()

    def pins(self) -> list[Pin]:
        """People are placed to the metre, so that one who stands still is not drawn again."""
        company, at_cm = self._company, self.own_place()[0]
        friends = sorted(
            company.crowd.friends.values(), key=lambda one: abs(one.pose.at_cm - at_cm)
        )
        people = [
            (one.pose.at_cm, ink_of(one.player.key), one.player.name)
            for one in friends[:_MOST_FRIENDS]
        ]
        if self._talk.cast:
            people.append((self._talk.cast.companion.escort.position.world_cm, WHITE, ""))
        markers = company.things.markers.shown.values()
        return [
            *(Pin(snap(at / CM_PER_M) * CM_PER_M, ink, name, True) for at, ink, name in people),
            *(Pin(one.at_cm, ink_of(one.event.author), one.mark.note, False) for one in markers),
            *self._marks,
        ]

    def bookmark(self) -> None:
        if len(self.bookmarks) >= MOST_BOOKMARKS:
            self._hud.tell(f"You have {MOST_BOOKMARKS} bookmarks here. Take one away on the map.")
            return
        code, street = self.own_code(), self._hud.street.text

        def keep(name: str) -> None:
            self.bookmarks.insert(0, Bookmark(name or street, code))
            self._keep_bookmarks()
            self._hud.tell(f"Bookmarked. Its code is {code}")

        self._ask("A name for the bookmark, or none, then Enter", _LONGEST_NAME, keep)

    def forget(self, bookmark: Bookmark) -> None:
        self.bookmarks.remove(bookmark)
        self._keep_bookmarks()

    def ask_for_code(self) -> None:
        self._ask("A place code, then Enter  ·  Esc to stay", LONGEST_CODE, self.go_to)

    def share(self) -> None:
        self._company.say(self.own_code())

    def go_to(self, code: str) -> None:
        try:
            view = viewpoint_of(code)
        except ValueError as error:
            self._hud.tell(f"Not gone: {error}")
            return
        if view.seed == self._viewer.city.seed:
            self._client.teleport(pose_at(self._viewer.city, view))
        else:
            self._hud.tell(
                f"That is in the city of seed {view.seed}. Start with --place and the code"
            )

    def _ask(self, prompt: str, longest: int, accept: Callable[[str], object]) -> None:
        self._company.dialog = TextPrompt(self._company.chat.log.corner, prompt, longest, accept)

    def _keep_bookmarks(self) -> None:
        self._notebook.save()
        self._pin_bookmarks()

    def _pin_bookmarks(self) -> None:
        self._marks = []
        for bookmark in self.bookmarks:
            with contextlib.suppress(ValueError):  # going there says what is wrong with it
                self._marks.append(
                    Pin(viewpoint_of(bookmark.code).at_cm, ACCENT, bookmark.name, False)
                )
