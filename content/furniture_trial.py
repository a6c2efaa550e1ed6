"""Trying the rules of furniture. A fault is only a warning, since the room does without."""

from collections.abc import Iterator

from content.interiors import LEFT_OUT
from engine.city import Design
from engine.core.hashing import chance, text_key
from engine.core.mesh import MeshBuilder, clear_mesh
from engine.core.structs import table, workspace
from engine.grammar.machine import run_rules
from engine.grammar.samples import rectangular_lot
from engine.grammar.state import Fault, Machine
from engine.world.room_kinds import Furniture, RoomKind

HEAVY_TRIANGLES = 3000  # as many as a whole room should have
_NO_PLACE = -1


def _rooms(design: Design) -> Iterator[tuple[RoomKind, int]]:
    """Yield each room that the city can have, and the kind of place that it is in."""
    interiors = design.interiors
    numbers = {one.name: number for number, one in enumerate(design.places.in_buildings)}
    for name, room in interiors.place_rooms.items():
        yield room, numbers[name]
    claims = (*interiors.by_district.values(), *interiors.by_place.values())
    for kind in (interiors.usual, *(one for own in claims for one in own)):
        for one in (*kind.rooms, *kind.ground_rooms, kind.entrance, kind.corridor, kind.lift):
            if one:
                yield one, _NO_PLACE


def _fault_of(design: Design, piece: Furniture, place: int, sample: int) -> str:
    book, mesh, key = design.dressing.rule_book, workspace(MeshBuilder), text_key(str(sample))
    plots, corners = rectangular_lot((piece.width_m, piece.depth_m), piece.address, key)
    plot = plots[0]
    plot.block_random, plot.intensity = chance(key, 0), chance(key, 1)
    if place != _NO_PLACE:
        kind = design.places.rules.kinds[place]
        words = kind.forms.first, kind.stems.first, kind.stems.first
        plot.tenant_count, plot.tenants[0] = 1, (place, *words, 0j, 0.0)
    clear_mesh(mesh)
    run_rules(book.program, design.dressing.palette, plots, corners, 0, workspace(Machine), mesh)
    if plot.fault:
        fault = book.explain(plot.fault, plot.fault_address)
        return fault if plot.fault == Fault.STAND_IN else f"{fault} {LEFT_OUT}"
    triangles = int(table(mesh.parts)["index_count"].sum()) // 3
    if plot.simplification_used or triangles > HEAVY_TRIANGLES:
        cause = f"has more than {HEAVY_TRIANGLES:,} triangles or is slow to make"
        return f"{book.place_at(piece.address)}: '{piece.name}' {cause}, which slows its rooms"
    return ""


def try_furniture(design: Design, samples: int) -> Iterator[str]:
    """Yield the first warning of each piece. It is tried with a place or without, as it is used."""
    subjects = {
        (piece, place == _NO_PLACE): place
        for room, place in _rooms(design)
        for piece, _ in room.furniture
        if piece.address >= 0
    }
    for (piece, _), place in subjects.items():
        faults = (_fault_of(design, piece, place, sample) for sample in range(samples))
        if fault := next(filter(None, faults), ""):
            yield fault
