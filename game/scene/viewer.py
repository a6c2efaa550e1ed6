"""A city on a display: streaming, visibility and the scene, kept in step with a moving eye."""

import functools
import math
import time
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from panda3d.core import GraphicsOutput

from engine.city import City
from engine.core.space import Vec
from engine.core.threads import SPARE_CORES
from engine.meshing.tiles import Tile, TileKey
from engine.render.display import Display
from engine.render.occupants import Occupants
from engine.render.rooms import Rooms
from engine.render.scene import Scene
from engine.render.shadows import ShadowDetail
from engine.render.skyline import Skyline
from engine.render.tile_nodes import TileNodes
from engine.render.tree_nodes import TreeNodes
from engine.sim.indoors import room_round
from engine.sim.movement import EYE_HEIGHT_M
from engine.sim.picking import Hit, Picker
from engine.sim.position import Position
from engine.sim.room_rays import RoomPicker, way_between
from engine.streaming.interiors import REACH_M as INTERIOR_REACH_M
from engine.streaming.interiors import InteriorStreamer
from engine.streaming.occlusion import WALL_REACH_M, Occluders
from engine.streaming.room_walls import RoomWalls
from engine.streaming.streamer import Masks, Streamer
from engine.streaming.view import View
from engine.streaming.workers import default_worker_count
from engine.world.terrain import ground_height_m
from game.core.quality import Quality
from game.scene.street_life import StreetLife
from game.storage.settings import FIELDS_OF_VIEW_DEG, Settings

if TYPE_CHECKING:
    from game.network.tile_client import TileClient

START_PITCH_DEG = 6.0
_WIDEST_HALF = math.tan(math.radians(FIELDS_OF_VIEW_DEG.most / 2))
_LAMPS_S = 0.3  # in which faces take on the light of a room
_LOADING_SLICE_S = 0.05
_SHOP_WINDOW_SHARE = 0.3  # of the distance within which things are fine
# Each is copied as it comes into view. With no limit, a slow frame would make the next one slower.
_FINER_TILES_A_FRAME = 2
_CHANGING_S = 0.3  # after this, another city is shown though its distance is still to come


class _Change(NamedTuple):
    city: City
    tiles: TileNodes
    streamer: Streamer
    interiors: InteriorStreamer
    due_s: float


def _tile_in_turn(city: City, key: TileKey) -> Tile:
    with SPARE_CORES.hold():
        return city.mesher.tile(key)


class Viewer:
    def __init__(
        self,
        display: Display,
        city: City,
        quality: Quality,
        hours: float,
        buffer: GraphicsOutput | None = None,
        fetcher: "TileClient | None" = None,
    ) -> None:
        """Draw on the display, or in a buffer of it. `fetcher` must be for this city."""
        self.display, self._output = display, buffer or display.output
        self.city = city
        self.quality = quality
        self.field_of_view_deg = Settings.field_of_view_deg  # across a 16:9 picture
        self.clock_s = 0.0  # the world's, for all that moves by itself
        shadows = quality.shadows and ShadowDetail(*quality.shadows)
        reach_m, skyline_m = quality.reach_m, quality.skyline_m
        self.scene = Scene(self._output, city.design.surfaces, reach_m, hours, shadows, skyline_m)
        self.streamer = self._streamer_of(city, self.scene.tiles, fetcher)
        self.trees, self.street_life, self.skyline = self._dress(city)
        self.interiors = InteriorStreamer(city)
        self.rooms, self.room_picker = self._open_up(city)
        self.occupants = Occupants(self.scene.root, city.design)
        self._change: _Change | None = None
        self._occluders, self._room_walls = Occluders(reach_m), RoomWalls()
        self._cover: Masks = {}
        self._cell = 0j
        self._picker: Picker | None = None  # of the cover; made when it is first needed

    def view(
        self,
        eye: Position,
        heading_deg: float,
        pitch_deg: float,
        velocity: complex = 0j,
        zoom: float = 1.0,
    ) -> View:
        """Make the view from an eye. A wider window shows more to the sides, up to a point."""
        width, height = (max(side, 1) for side in self._output.size)
        half_height = math.tan(math.radians(self.field_of_view_deg / 2)) * 9 / 16
        half_width = min(half_height * width / height, _WIDEST_HALF) / zoom
        return View(eye, heading_deg, pitch_deg, half_width, half_width * height / width, velocity)

    @property
    def is_complete(self) -> bool:
        """Say whether all that the last view wanted is there."""
        return not self.streamer.missing and self.street_life.is_complete

    @property
    def is_changing(self) -> bool:
        return self._change is not None

    @property
    def view_distance_m(self) -> float:
        return self.skyline.clear_m if self.skyline else self.quality.reach_m

    def load(self, view: View) -> None:
        """Wait until all that the view wants is there."""
        if self.skyline:
            self.skyline.load(view)
        self.streamer.update(view)
        self.street_life.load(view.eye)  # while the workers make tiles
        self.interiors.load(view.eye.moved(0j, -EYE_HEIGHT_M))
        self._wait_for_tiles(view, lambda _: None)

    def load_nearer(self, view: View, report: Callable[[float], None]) -> None:
        """Wait for all but the skyline and distant traffic, reporting the share that is there."""
        self.streamer.update(view)
        self.street_life.load(view.eye, is_whole=False)
        self.interiors.load(view.eye.moved(0j, -EYE_HEIGHT_M))
        self._wait_for_tiles(view, report)

    def _wait_for_tiles(self, view: View, report: Callable[[float], None]) -> None:
        streamer = self.streamer
        while streamer.missing:
            report(1.0 - len(streamer.missing) / len(streamer.wanted))
            streamer.update(view, _LOADING_SLICE_S)
        self.update(view)

    def update(self, view: View, last_frame_s: float = 0.0) -> None:
        """Get the scene ready for one frame. With no time given, nothing is left half faded."""
        streamer, eye, elapsed_s = self.streamer, view.eye, last_frame_s or math.inf
        is_paced = (
            self.scene.has_shadows and last_frame_s
        )  # in software, copying is the least of it
        streamer.follow(view, _FINER_TILES_A_FRAME if is_paced else math.inf)
        ground_m = ground_height_m(self.city.layout.rules, eye.world_cm)
        if streamer.cover is not self._cover or eye.cell != self._cell:
            self._cover, self._cell, self._picker = streamer.cover, eye.cell, None
            self._occluders.set_tiles(streamer.coarsest_round(eye, WALL_REACH_M / 2), eye.cell)
            self.scene.tiles.set_cover(streamer.pieces(), eye.cell)
            self.trees.set_tiles(streamer.pieces(), eye.cell)
        if casters := self.scene.casters:
            casters.follow(streamer, view, ground_m, self.scene.lighting.to_sun, elapsed_s)
        self.scene.lighting.clock_s = self.clock_s
        self.scene.lighting.keeps_left = self.city.design.traffic.keeps_left
        self.rooms.show(self.interiors.floors, view, elapsed_s)
        lighting, is_indoors = self.scene.lighting, self.rooms.eye_in is not None
        lighting.indoors += (is_indoors - lighting.indoors) * min(elapsed_s / _LAMPS_S, 1.0)
        self.occupants.show(self.rooms.shown(), view, lighting.hours)
        self._occluders.set_room(self._room_walls.of(self.rooms.enclosure(eye), eye.cell))
        horizon = self._occluders.look(view)
        self.scene.tiles.show(eye, horizon, elapsed_s)
        if self.skyline:
            self.skyline.show(view, horizon, elapsed_s)
        self.scene.update(view, horizon, ground_m, self.skyline.clear_m if self.skyline else 0.0)
        self.trees.show(horizon, eye.offset)
        self.street_life.show(view, horizon, self.clock_s)
        self.display.tidy()

    def pieces_round(self, place: Position) -> Iterator[tuple[Tile, int]]:
        """Give what a player collides with, in whichever city is shown by then."""
        return self.streamer.pieces_round(place)

    def pick(self, eye: Position, way: Vec, reach_m: float) -> Hit | None:
        """Find the first surface along a ray. In a room, the city shows only by an open door."""
        floors = self.interiors.floors
        inside = self.room_picker.pick(floors, eye, way, reach_m)
        if inside and room_round(floors, eye):
            return inside
        if self._picker is None or self.streamer.cover is not self._cover:
            self._picker = Picker(self.streamer.pieces(), self.city.design.dressing.palette)
        return self._picker.pick(eye, way, inside.distance_m if inside else reach_m) or inside

    def is_walled_off(self, eye: Position, place: Position) -> bool:
        """Say whether a building, or a room's wall, door or floor, hides a place."""
        floors = self.interiors.floors
        if self.room_picker.is_walled_off(floors, eye, place):
            return True
        if there := room_round(floors, place):
            return there not in self.rooms.shown()
        hit = None if room_round(floors, eye) else self.pick(eye, *way_between(eye, place))
        return hit is not None and hit.building is not None

    def looked_at(self, view: View, reach_m: float = math.inf) -> Hit | None:
        return self.pick(view.eye, view.axes[1], min(reach_m, self.quality.reach_m))

    def begin_change(self, city: City) -> None:
        """Load another city out of sight, so that the two are never seen mixed."""
        self._give_up_change()
        tiles = self.scene.new_tiles()
        streamer = self._streamer_of(city, tiles)
        due_s = time.perf_counter() + _CHANGING_S
        self._change = _Change(city, tiles, streamer, InteriorStreamer(city), due_s)

    def advance_change(self, view: View, may_switch: Callable[[], bool] = lambda: True) -> None:
        """Go on loading the other city, and show it once it is ready. May raise `RuntimeError`.

        `may_switch` is asked each frame, once the new city is ready to be shown.
        """
        if self._change is None:
            return
        city, tiles, streamer, interiors, due_s = self._change
        try:
            streamer.update(view)
        except RuntimeError:
            self._give_up_change()
            raise
        if self.rooms.eye_in:  # the room must not vanish while the new one is made
            interiors.follow(feet := view.eye.moved(0j, -EYE_HEIGHT_M))
            if not interiors.has_all_round(feet):
                return
        is_due = time.perf_counter() > due_s and streamer.has_all_round(view.eye)
        if (is_due or not streamer.missing) and may_switch():
            self.streamer.close(waits=False)
            self.city, self.streamer, self._change = city, streamer, None
            self.scene.replace_tiles(tiles, city.design.surfaces)
            self._undress(waits=False)
            self.trees, self.street_life, self.skyline = self._dress(city)
            self.interiors = interiors
            self.rooms, self.room_picker = self._open_up(city)
            self.occupants = Occupants(self.scene.root, city.design)

    def triangle_count(self) -> int:
        """Count the last frame's triangles: the city's, its trees' and its traffic's."""
        copies = self.trees.instances, self.street_life.movers, self.rooms, self.occupants
        tiles = self.scene.tiles.triangle_count() + (
            self.skyline.tiles.triangle_count() if self.skyline else 0
        )
        return tiles + sum(one.triangle_count for one in copies)

    def close(self) -> None:
        self._give_up_change()
        self.streamer.close()
        self._undress(waits=True)
        self.scene.close()

    def _dress(self, city: City) -> tuple[TreeNodes, StreetLife, Skyline | None]:
        root, quality = self.scene.root, self.quality
        trees = TreeNodes(
            root, city.design.surfaces, quality.fine_m, shadows=self.scene.has_shadows
        )
        skyline, reaches_m = None, (quality.reach_m, quality.skyline_m)
        if self.scene.has_skyline:
            skyline = Skyline(root, city.mesher, *reaches_m, for_card=self.scene.has_shadows)
        first_minute, shadows = 60 * self.scene.lighting.hours, self.scene.has_shadows
        return trees, StreetLife(city, root, quality, first_minute, shadows=shadows), skyline

    def _open_up(self, city: City) -> tuple[Rooms, RoomPicker]:
        reach_m = min(_SHOP_WINDOW_SHARE * self.quality.fine_m, INTERIOR_REACH_M - 4)
        rooms = Rooms(self.scene.root, reach_m, shadows=self.scene.has_shadows)
        return rooms, RoomPicker(city.design.dressing.palette, rooms.open_share)

    def _undress(self, *, waits: bool) -> None:
        self.interiors.close()
        self.rooms.close()
        self.occupants.close()
        self.trees.close()
        self.street_life.close()
        if self.skyline:
            self.skyline.close(waits=waits)

    def _streamer_of(
        self, city: City, tiles: TileNodes, fetcher: "TileClient | None" = None
    ) -> Streamer:
        setup = city.mesher, tiles, self.quality.reaches_m, self.quality.cache_bytes
        if fetcher:
            return Streamer(*setup, fetcher.threads, fetcher.tile)
        make = functools.partial(_tile_in_turn, city)
        return Streamer(*setup, default_worker_count(), make)

    def _give_up_change(self) -> None:
        if self._change:
            self._change.streamer.close(waits=False)
            self._change.tiles.close()
            self._change.interiors.close()
        self._change = None
