"""One frame of the game, drawn offscreen."""

import argparse
import contextlib
import logging
import tempfile
from pathlib import Path

from PIL import Image

from engine.city import City
from engine.core.folders import is_writable, screenshot_folder
from engine.interiors.interior import interior_of, lots_near
from engine.interiors.viewpoints import largest_room, view_into
from engine.navigation.first_view import first_stance
from engine.navigation.geometry import heading_of
from engine.places.doors import footprints_of
from engine.render.display import Display
from engine.sim.footing import footing
from engine.sim.indoors import in_world
from engine.sim.movement import EYE_HEIGHT_M
from engine.sim.places import Stance
from engine.sim.position import Position
from engine.world.terrain import ground_height_m
from game.core.credit import credit_of, with_credit
from game.core.errors import InputError
from game.core.kernels import load_kernels
from game.core.output import dated_path, save_picture
from game.core.quality import choose_quality
from game.scene.viewer import START_PITCH_DEG, Viewer
from game.storage.worlds.opening import WorldRequest, open_world

_AERIAL_PITCH_DEG = -20.0
_AERIAL_FROM_M = 20.0
_INSIDE_PITCH_DEG = -6.0
_SEARCHES_M, _LOWEST_STOREY_CM = (40, 150, 500), 240
_log = logging.getLogger(__name__)


def _stance_inside(city: City, at_cm: complex, level: int) -> Stance:
    """Stand in the nearest building that has such a floor."""
    for reach_m in _SEARCHES_M:
        for quarter, lot in lots_near(city, at_cm, reach_m):
            found = footprints_of(city.mesher, quarter, [lot])
            is_tall = found.count and found.items[0].height_cm >= level * _LOWEST_STOREY_CM
            interior = interior_of(city, quarter, lot) if is_tall else None
            if interior and level < len(interior.shell.storeys):
                floor, shell = interior.floor(level), interior.shell
                at, way = view_into(floor, largest_room(floor))
                return Stance(
                    in_world(shell, at, floor.plan.storey.floor_m), heading_of(way * shell.axis)
                )
    raise InputError(f"--inside: no building within {_SEARCHES_M[-1]} m has a floor {level}")


def draw_snapshot(
    city: City,
    options: argparse.Namespace,
    height_m: float | None = None,
    heading_deg: float | None = None,
    pitch_deg: float | None = None,
    floor: int | None = None,
    *,
    lands: bool = False,
) -> Image.Image:
    """With no height and no floor, draw the view that a player who starts there has.

    With `lands`, an eye in a room is put where that of a player who went there would be.
    """
    with contextlib.closing(Display(for_window=False, verbose=options.debug)) as display:
        quality = choose_quality(options.quality, display.driver)
        display.open(options.size, quality.samples)
        load_kernels()
        if floor is not None:
            feet, usual_heading = _stance_inside(city, options.at, floor)
            eye, pitch_deg = (
                feet.moved(0j, EYE_HEIGHT_M),
                _INSIDE_PITCH_DEG if pitch_deg is None else pitch_deg,
            )
        elif height_m is None:
            feet, usual_heading = first_stance(city, options.at)
            eye = feet.moved(0j, EYE_HEIGHT_M)
        else:
            ground_m = ground_height_m(city.layout.rules, options.at)
            eye, usual_heading = Position.at(options.at, ground_m + height_m), 0.0
        usual_pitch = _AERIAL_PITCH_DEG if (height_m or 0.0) >= _AERIAL_FROM_M else START_PITCH_DEG
        heading_deg = usual_heading if heading_deg is None else heading_deg
        pitch_deg = usual_pitch if pitch_deg is None else pitch_deg
        with contextlib.closing(Viewer(display, city, quality, options.time)) as viewer:
            if lands:
                viewer.interiors.load(feet := eye.moved(0j, -EYE_HEIGHT_M))
                feet = footing(viewer.interiors.floors, viewer.room_picker, feet) or feet
                eye = feet.moved(0j, EYE_HEIGHT_M)
            viewer.load(viewer.view(eye, heading_deg, pitch_deg))
            return with_credit(display.picture(), credit_of(city.design))


def draw_instead(request: WorldRequest, options: argparse.Namespace) -> None:
    """Where `play` has no display, it draws where the game would start."""
    with contextlib.closing(open_world(request)) as opened:
        city, world, first_minute = opened.city(), opened.world, opened.store.minute()
        minute = city.design.day.minute(first_minute, opened.store.clock_ms() / 1000)
    _log.warning("there is no display to open a window on, so drawing the starting view instead")
    own = {"at": complex(world.start_x_cm, world.start_y_cm), "time": minute / 60}
    unset = {flag: value for flag, value in own.items() if getattr(options, flag) is None}
    picture = draw_snapshot(city, argparse.Namespace(**vars(options) | unset))
    has_folder = is_writable(screenshot_folder())
    path = dated_path(screenshot_folder() if has_folder else Path(tempfile.gettempdir()), ".png")
    save_picture(picture, path, credit_of(city.design))
    print(f"The starting view is in {path}")
