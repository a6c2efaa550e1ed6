"""The parts of a glTF document that a moving head needs, beyond those of a still model."""

from typing import Annotated, Any

from msgspec import Meta, Struct, field

from content.assets.gltf_schema import Whole

Weight = Annotated[float, Meta(ge=-1e3, le=1e3)]


class _Object(Struct, rename="camel"):
    pass


class _Named(_Object):
    name: str = ""
    extras: Any = None

    def extra(self, key: str) -> Any:
        return self.extras.get(key) if isinstance(self.extras, dict) else None


class Primitive(_Named):
    targets: tuple[dict[str, Whole], ...] = ()
    extensions: dict[str, Any] = {}


class Mesh(_Named):
    primitives: tuple[Primitive, ...] = ()
    weights: tuple[Weight, ...] = ()


class Instancing(_Object):
    attributes: dict[str, Whole] = {}


class NodeExtensions(Struct):
    instancing: Instancing | None = field(default=None, name="EXT_mesh_gpu_instancing")


class Node(_Named):
    skin: Whole | None = None
    weights: tuple[Weight, ...] = ()
    extensions: NodeExtensions | None = None


class Skin(_Object):
    joints: Annotated[tuple[Whole, ...], Meta(min_length=1)]
    inverse_bind_matrices: Whole | None = None


class Aim(_Object):
    path: str
    node: Whole | None = None


class Channel(_Object):
    sampler: Whole
    target: Aim


class Sampler(_Object):
    input: Whole
    output: Whole


class Animation(_Object):
    channels: tuple[Channel, ...]
    samplers: tuple[Sampler, ...]


class Bind(_Object):
    """VRM 0 names a mesh and weighs in hundredths; VRM 1 names a node."""

    index: int
    weight: Weight = 1.0
    mesh: int = -1
    node: int = -1


class Expression(_Named):
    preset_name: str = "unknown"
    binds: tuple[Bind, ...] = ()
    morph_target_binds: tuple[Bind, ...] = ()


class Groups(_Object):
    blend_shape_groups: tuple[Expression, ...] = ()


class Vrm0(_Object):
    blend_shape_master: Groups = field(default_factory=Groups)


class Vrm1(_Object):
    expressions: dict[str, dict[str, Any]] = {}


class Extensions(Struct):
    vrm0: Vrm0 = field(default_factory=Vrm0, name="VRM")
    vrm1: Vrm1 = field(default_factory=Vrm1, name="VRMC_vrm")


class Document(_Object):
    nodes: tuple[Node, ...] = ()
    meshes: tuple[Mesh, ...] = ()
    materials: tuple[_Named, ...] = ()
    accessors: tuple[_Named, ...] = ()
    skins: tuple[Skin, ...] = ()
    animations: tuple[Animation, ...] = ()
    extensions: Extensions = field(default_factory=Extensions)
    extensions_used: tuple[str, ...] = ()
