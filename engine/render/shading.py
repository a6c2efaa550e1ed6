"""The city's passes, and packing materials into the textures that their shaders read."""

import functools
from collections.abc import Sequence

import numpy as np
from panda3d.core import (
    CullBinAttrib,
    CullBinManager,
    CullFaceAttrib,
    DepthWriteAttrib,
    NodePath,
    RenderState,
    SamplerState,
    ShaderAttrib,
    Texture,
    TransparencyAttrib,
)

from engine.core.materials import MOST_BEND, Markings, Surface, Windows
from engine.core.mesh import PALETTE_SIZE, Pass
from engine.render.pictures import picture_array, pictures_of
from engine.render.shader_programs import load_shader
from engine.render.shader_sources import Row

Rows = dict[int, tuple[float, ...]]
_NO_LANE_M = -1000.0  # puts the lane line off the road


def _window_rows(windows: Windows) -> Rows:
    (width, height), (across, up) = windows.size, windows.panes
    pane_m = windows.tile_m[0] * width / across, windows.tile_m[1] * height / up
    frame_shares = (min(windows.frame_m / max(size_m, 1e-3), 1.0) for size_m in pane_m)
    return {
        Row.RECESS: (*(windows.recess_m / size_m for size_m in windows.tile_m), 0.0, 0.0),
        Row.INSIDE: (*windows.shelves, min(windows.shelves) > 0, windows.lit),
        Row.WINDOW: (0.5, windows.sill + height / 2.0, max(width, 1e-3), max(height, 1e-3)),
        Row.PANES: (across, up, *frame_shares),
        Row.FRAME: (*windows.frame, windows.curtains),
        Row.GLASS: (*windows.glass, windows.mirror),
    }


def _marking_rows(markings: Markings) -> Rows:
    has_centre = markings.centre_line is not None
    return {
        Row.LINES: (
            has_centre,
            not markings.dashed,
            markings.lane_m or _NO_LANE_M,
            markings.crossings,
        ),
        Row.PAINT: (*markings.paint, 0.0),
        Row.CENTRE_LINE: (*(markings.centre_line or markings.paint), 0.0),
    }


def _rows(surface: Surface) -> Rows:
    per_m = [1.0 / size_m if size_m else 0.0 for size_m in surface.piece_m]
    joint_shares = (min(surface.joint_m * count, 1.0) for count in per_m)
    unit_m = surface.windows.tile_m if surface.windows else (1.0, 1.0)
    rows: Rows = {
        Row.SHINE: (
            surface.glow,
            surface.picture is not None,
            surface.lettering,
            surface.lit_by_day,
        ),
        Row.JOINTS: (*joint_shares, surface.stagger, surface.joint_shade),
        Row.GRAIN: (
            per_m[0] * unit_m[0],
            per_m[1] * unit_m[1],
            surface.mottle,
            surface.ragged * MOST_BEND,
        ),
    }
    if surface.markings:
        return rows | _marking_rows(surface.markings)
    return rows | _window_rows(surface.windows) if surface.windows else rows


def _material_table(surfaces: Sequence[Surface]) -> Texture:
    """Use a texture, since OpenGL 3.3 promises a vertex shader uniforms for only 28 materials."""
    table, pictures = np.zeros((PALETTE_SIZE, len(Row), 4), np.float32), pictures_of(surfaces)
    for index, surface in enumerate(surfaces):
        for row, numbers in _rows(surface).items():
            table[index, row] = numbers
        if surface.picture:
            per_m = (1.0 / size_m for size_m in surface.image_m)
            layer = pictures.index(surface.picture)
            table[index, Row.PICTURE] = (*per_m, layer, surface.picture.has_holes)
    texture = Texture("materials")
    texture.setup_2d_texture(len(Row), PALETTE_SIZE, Texture.T_float, Texture.F_rgba32)
    texture.set_ram_image(table[..., [2, 1, 0, 3]].tobytes())  # Panda3D keeps blue first
    texture.minfilter = texture.magfilter = SamplerState.FT_nearest
    return texture


def set_surfaces(root: NodePath, surfaces: Sequence[Surface]) -> None:
    root.set_shader_input("materials", _material_table(surfaces))
    root.set_shader_input("pictures", picture_array(pictures_of(surfaces)))


@functools.cache
def glass_state() -> RenderState:
    """Glass is drawn after all else, and hides none of itself, so it needs no sorting."""
    bins = CullBinManager.get_global_ptr()
    bins.add_bin(
        "glass", CullBinManager.BT_unsorted, bins.get_bin_sort(bins.find_bin("unsorted")) + 1
    )
    return RenderState.make(
        CullBinAttrib.make("glass", 0),
        DepthWriteAttrib.make(DepthWriteAttrib.M_off),
        TransparencyAttrib.make(TransparencyAttrib.M_premultiplied_alpha),
    )


def pass_states(**switches: bool) -> list[RenderState]:
    """A picture with holes has two sides, for leaves and railings that are cut out of a sheet."""
    states = [
        RenderState.make(ShaderAttrib.make(load_shader(one.name.lower(), **switches)))
        for one in Pass
    ]
    both_sides = CullFaceAttrib.make(CullFaceAttrib.M_cull_none)
    states[Pass.PICTURE] = states[Pass.PICTURE].add_attrib(both_sides)
    states[Pass.GLASS] = states[Pass.GLASS].compose(glass_state()).add_attrib(both_sides)
    return states


def near_and_far_states(**switches: bool) -> dict[bool, list[RenderState]]:
    """Give the passes' states, by whether they are for near tiles. The skyline has none such."""
    kinds = (False,) if switches.get("skyline") else (True, False)
    return {near: pass_states(near=near, **switches) for near in kinds}
