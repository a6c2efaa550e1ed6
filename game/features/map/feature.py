"""What the maps show, and what can be done with places: bookmarks and codes."""

import contextlib
from collections.abc import Callable, Sequence
from concurrent.futures import Executor

from engine.city import City
from engine.core.plane import CM_PER_M, snap
from game.core.language import _, from_english
from game.features.base import Context, Feature, Frame
from game.features.chat.feature import Chat
from game.features.guide.feature import Guides
from game.features.hud.readout import Readout
from game.features.indoors.feature import Indoors
from game.features.map.chart import Chart, Line, Patch, Pin
from game.features.map.floor_chart import FloorChart
from game.features.map.full_map import FullMap
from game.features.map.renderer import MapRenderer
from game.features.markers.feature import Marking
from game.features.multiplayer.avatars import Avatar
from game.features.multiplayer.feature import Players
from game.features.places.feature import Places
from game.features.places.queries import PlaceQueries
from game.features.waypoint.feature import Waypoints
from game.features.waypoint.marker import WAYPOINT
from game.input.keys import Keys
from game.storage.notebook import MOST_BOOKMARKS, Bookmark
from game.storage.place_codes import LONGEST_CODE, viewpoint_of
from game.storage.viewpoints import pose_at
from game.ui.overlay import Layer
from game.ui.shapes import ACCENT, PANEL, WHITE, Colour, add_panel
from game.ui.text import ink_of

_MINIMAP = (-182.0, -17.0, -218.0, -53.0)
_MINIMAP_CM_PER_UNIT = 140.0
_ZOOMED_OUT, _ZOOM_OUT_M_S, _ZOOM_IN_M_S = 4.0, 100.0, 60.0
_GUIDES_ROUTE = (0.13, 0.45, 0.9, 1.0)
_REDRAW_S = 0.4
_LONGEST_NAME = 40
_MOST_FRIENDS = 24
_SAME_FLOOR_M = 1.8


class Maps(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.actions = {"map": self._open_map, "search": self._search, "bookmark": self.bookmark}
        self.waypoints, self._places = context.get(Waypoints), context.get(Places)
        self.worker: Executor = context.worker
        self.renderer = MapRenderer(context.city)
        self._talk, self._avatars = context.get(Guides).talk, context.get(Players).avatars
        self._markers, self._tell = context.get(Marking).markers, context.notices.tell
        self._corner = context.screen.overlay.anchor(1, 1, Layer.MINIMAP)
        left, right, bottom, top = _MINIMAP
        border = self._corner.attach_new_node("border")  # in strips: covered pixels cost time too
        for side in (left - 3, right):
            add_panel(border, (side, side + 3, bottom - 3, top + 3), PANEL)
        for level in (bottom - 3, top):
            add_panel(border, (left, right, level, level + 3), PANEL)
        border.flatten_strong()
        self.minimap = Chart(self._corner, _MINIMAP, _MINIMAP_CM_PER_UNIT)
        self.floor_chart = FloorChart(self._corner, _MINIMAP, context.worker)
        self._indoors, self._due_s = context.get(Indoors), 0.0
        self._marks: list[Pin] = []
        # Other features add to these, to be on the maps. Replace `patches` to change them.
        self.more_pins: list[Callable[[], list[Pin]]] = []
        self.more_routes: list[Callable[[], list[Line]]] = []
        self.patches: Sequence[Patch] = ()
        self._pin_bookmarks()

    @property
    def bookmarks(self) -> list[Bookmark]:
        return self.context.notebook.pages.bookmarks

    @property
    def queries(self) -> PlaceQueries:
        return self._places.queries

    @property
    def keys(self) -> Keys:
        return self.context.keys

    @property
    def hour(self) -> float:
        return self.context.viewer.scene.lighting.hours

    def change_city(self, before: City) -> None:
        self.renderer.close()
        self.renderer = MapRenderer(self.context.city)
        if isinstance(full := self.context.screen.panels.top, FullMap):
            full.lay_out()

    def show(self, frame: Frame) -> None:
        top = self.context.screen.panels.top
        if isinstance(top, FullMap):
            return  # it covers the minimap, and needs the renderer
        if (is_under_a_board := bool(top and top.has_board)) != self._corner.is_hidden():
            self._corner.hide() if is_under_a_board else self._corner.show()
        elapsed_s, speed_m_s = frame.elapsed_s, abs(frame.view.velocity)
        at_cm, heading_deg = self.own_place()
        self.minimap.middle_cm, self._due_s = at_cm, self._due_s - elapsed_s
        feet = self.context.player.feet
        if self.floor_chart.show(self._indoors.whereabouts, feet, heading_deg):
            self.minimap.root.hide()
            if self._due_s < 0.0:
                self._due_s = _REDRAW_S / 2
                self.floor_chart.pin(self.pins_level_with(feet.height_m))
            return
        self.minimap.root.show()
        if self._due_s < 0.0:
            if not _ZOOM_IN_M_S < speed_m_s < _ZOOM_OUT_M_S:
                zoom = _ZOOMED_OUT if speed_m_s > _ZOOM_IN_M_S else 1.0
                self.minimap.cm_per_unit = _MINIMAP_CM_PER_UNIT * zoom
            self.minimap.draw(self.renderer, self.routes(), self.pins(), self.patches)
            self._due_s = _REDRAW_S if self.minimap.is_whole else _REDRAW_S / 4
        self.minimap.aim(at_cm, heading_deg)

    def close(self) -> None:
        self.renderer.close()

    def _open_map(self) -> FullMap | None:
        if self.context.refuses("look"):
            return None
        screen = self.context.screen
        self._pin_bookmarks()  # another game may have added some
        screen.panels.open(full := FullMap(screen.overlay, self))
        return full

    def _search(self) -> None:
        if full := self._open_map():
            full.search.focus()

    def own_place(self) -> tuple[complex, float]:
        pose = self.context.player.pose
        return pose.at_cm, pose.heading_deg

    def own_code(self) -> str:
        return self.context.code_at(self.context.player.pose)

    def route(self) -> Sequence[complex]:
        guide = self._talk.cast.companion if self._talk.cast else None
        return guide.road or guide.escort.route if guide else ()

    def routes(self) -> list[Line]:
        more = (line for routes in self.more_routes for line in routes())
        return [*more, Line(self.route(), _GUIDES_ROUTE), Line(self.waypoints.route, WAYPOINT)]

    def pins(self) -> list[Pin]:
        """List the pins. People are placed to the metre, so that standing still redraws nothing."""
        at_cm = self.own_place()[0]
        friends = sorted(self._avatars.unhidden, key=lambda one: abs(one.pose.at_cm - at_cm))
        people = [
            (one.pose.at_cm, self._ink_of(one), one.player.name) for one in friends[:_MOST_FRIENDS]
        ]
        if self._talk.cast:
            people.append((self._talk.cast.companion.escort.position.world_cm, WHITE, ""))
        markers, waypoint = self._markers.shown.values(), self.waypoints.waypoint
        return [
            *(Pin(snap(at / CM_PER_M) * CM_PER_M, ink, name, "person") for at, ink, name in people),
            *(Pin(one.at_cm, ink_of(one.event.author), one.mark.note, "mark") for one in markers),
            *self._marks,
            *(pin for pins in self.more_pins for pin in pins()),
            *([Pin(waypoint.point, WAYPOINT, waypoint.name, "waypoint")] if waypoint else ()),
        ]

    def pins_level_with(self, height_m: float) -> list[Pin]:
        """List the people and markers on the player's own floor."""
        pins = [
            (one.pose.height_m, Pin(one.pose.at_cm, self._ink_of(one), "", "person"))
            for one in self._avatars.unhidden
        ]
        pins += [
            (one.mark.z_cm / 100, Pin(one.at_cm, ink_of(one.event.author), "", "mark"))
            for one in self._markers.shown.values()
        ]
        if self._talk.cast:
            guide = self._talk.cast.companion.escort.position
            pins.append((guide.height_m, Pin(guide.world_cm, WHITE, "", "person")))
        return [pin for own_m, pin in pins if abs(own_m - height_m) < _SAME_FLOOR_M]

    def bookmark(self) -> None:
        if len(self.bookmarks) >= MOST_BOOKMARKS:
            self._tell(
                _(
                    "You have {count} bookmarks here. Take one away on the map.",
                    count=MOST_BOOKMARKS,
                )
            )
            return
        code, street = self.own_code(), self.context.get(Readout).street.text

        def keep(name: str) -> None:
            self.context.notebook.add_bookmark(Bookmark(name or street, code))
            self._pin_bookmarks()
            self._tell(_("Bookmarked. Its code is {code}", code=code))

        self.context.screen.ask(
            _("A name for the bookmark, or none, then Enter"), _LONGEST_NAME, keep
        )

    def forget(self, bookmark: Bookmark) -> None:
        self.context.notebook.remove_bookmark(bookmark)
        self._pin_bookmarks()

    def ask_for_code(self) -> None:
        hint = _("A place code, then Enter  ·  Esc to stay")
        self.context.screen.ask(hint, LONGEST_CODE, self.go_to)

    def share(self) -> None:
        self.context.get(Chat).say(self.own_code())

    def copy_code(self) -> None:
        self.context.copy(self.own_code())

    def code_in_chat(self) -> str | None:
        """Find the latest place code that another player has said."""
        for line in reversed(self.context.get(Chat).log.lines):
            with contextlib.suppress(ValueError):
                if line.is_said and line.key != self.context.client.key and viewpoint_of(line.text):
                    return line.text
        return None

    def go_to(self, code: str) -> None:
        if self.context.refuses("travel"):
            return
        try:
            view = viewpoint_of(code)
        except ValueError as error:
            self._tell(_("Not gone: {error}", error=from_english(str(error))))
            return
        if view.seed != self.context.city.seed:
            where = _("In the main menu, choose Worlds and then Place code.")
            city = _("That is in the city of seed {seed}.", seed=view.seed)
            self._tell(f"{city} {where}")
            return
        self.context.client.teleport(pose_at(self.context.city, view))
        if view.packs not in ((), self.context.game.pack_names):
            packs = ", ".join(view.packs)
            self._tell(_("That code was made with {packs}, so the place may differ", packs=packs))

    def _ink_of(self, friend: Avatar) -> Colour:
        style = self._avatars.style_of(friend)
        return style.mark or style.ink or ink_of(friend.player.key)

    def _pin_bookmarks(self) -> None:
        self._marks = []
        for bookmark in self.bookmarks:
            with contextlib.suppress(ValueError):  # going there says what is wrong with it
                at_cm = viewpoint_of(bookmark.code).at_cm
                self._marks.append(Pin(at_cm, ACCENT, bookmark.name, "mark"))
