"""What a worker can be asked to make. Each result depends on the job and the packs alone."""

import functools
import io
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol, TypeVar

from content.bundles import Bundle
from content.design import load_design
from content.unpacking import unpacked
from engine.city import City, Design
from engine.core.mesh import Mesh
from engine.core.plane import CM_PER_M
from engine.exporting.batches import pieces_of
from engine.exporting.gltf import write_glb
from engine.exporting.materials import ExportMaterials
from engine.exporting.region import Sector, meshes_of
from engine.meshing.packing import DRAWING_VERSION, pack_tile
from engine.meshing.styles import Detail
from engine.meshing.tiles import TileKey
from engine.warm_up import warm_up
from engine.world.rules import GENERATOR_VERSION
from game.core.credit import credit_of
from game.storage.worlds.making import design_in

_KEPT_CITIES = 4
Result = TypeVar("Result", covariant=True)


class WorkerSetup(NamedTuple):
    bundles: Sequence[Bundle] = ()
    names: Sequence[str] = ()  # the packs on this machine, if there are no bundles
    versions: tuple[int, int] = (GENERATOR_VERSION, DRAWING_VERSION)


class WorkerState:
    def __init__(self, design: Design) -> None:
        self.city = functools.lru_cache(_KEPT_CITIES)(lambda seed: City(seed, design))
        self.credit = credit_of(design)
        self.materials = ExportMaterials(design.surfaces, keeps_left=design.traffic.keeps_left)

    @classmethod
    def of(cls, setup: WorkerSetup) -> "WorkerState":
        if setup.versions != WorkerSetup().versions:
            raise RuntimeError("a worker has another release of the game; install the same on all")
        warm_up(lambda _: None)
        folders = [unpacked(one) for one in setup.bundles]
        return cls(design_in(folders) if folders else load_design(setup.names))


class Job(Protocol[Result]):
    def do(self, state: WorkerState) -> Result: ...


@dataclass(frozen=True)
class TileJob:
    seed: str
    key: TileKey

    def do(self, state: WorkerState) -> bytes:
        return pack_tile(state.city(self.seed).mesher.tile(self.key))


@dataclass(frozen=True)
class MeshJob:
    """The result holds the meshes, and the rules' warnings."""

    seed: str
    sector: Sector
    origin_cm: complex
    detail: Detail

    def do(self, state: WorkerState) -> tuple[list[Mesh], list[str]]:
        mesher, warnings = state.city(self.seed).mesher, list[str]()
        meshes = meshes_of(mesher, self.sector, self.origin_cm, self.detail, warnings.append)
        return list(meshes), warnings


@dataclass(frozen=True)
class ModelJob:
    """This makes a GLB file in metres from `centre_cm`, with vertices from the nearer origin."""

    meshes: MeshJob
    centre_cm: complex

    def do(self, state: WorkerState) -> bytes:
        job, (meshes, warnings) = self.meshes, self.meshes.do(state)
        about: dict[str, Any] = {
            "generator": GENERATOR_VERSION,
            "seed": job.seed,
            "centre_cm": [int(self.centre_cm.real), int(self.centre_cm.imag)],
            "detail": job.detail.name.lower(),
            "warnings": sorted(set(warnings)),
        }
        state.materials.forget_colours()
        pieces = pieces_of([(job.sector.name, meshes)], state.materials)
        shift_m = (job.origin_cm - self.centre_cm) / CM_PER_M
        write_glb(pieces, model := io.BytesIO(), io.BytesIO(), about, shift_m, state.credit)
        return model.getvalue()
