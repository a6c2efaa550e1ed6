"""The parts of a glTF 2.0 document that the game reads, with the format's defaults.

`MorphDocument` extends `Document` with what moves, so that a fault there refuses no still model.
"""

from typing import Annotated, Any, Literal

from msgspec import Meta, Struct, field

Whole = Annotated[int, Meta(ge=0, lt=1 << 32)]
Weight = Annotated[float, Meta(ge=-1e3, le=1e3)]
Pair = tuple[float, float]
Triple = tuple[float, float, float]
Quadruple = tuple[float, float, float, float]


class _Object(Struct, rename="camel"):
    pass


class _Named(_Object, kw_only=True):
    name: Any = ""
    extras: Any = None

    def extra(self, key: str) -> Any:
        return self.extras.get(key) if isinstance(self.extras, dict) else None


class Asset(_Object):
    version: Annotated[str, Meta(pattern=r"^2\.")]


class Buffer(_Object):
    uri: str | None = None


class BufferView(_Object):
    buffer: Whole
    byte_length: Whole
    byte_offset: Whole = 0
    byte_stride: Whole = 0


class SparsePart(_Object):
    buffer_view: Whole
    byte_offset: Whole = 0
    component_type: Literal[5121, 5123, 5125] = 5125  # of indices only


class Sparse(_Object):
    count: Whole
    indices: SparsePart
    values: SparsePart


class Accessor(_Named):
    component_type: Literal[5120, 5121, 5122, 5123, 5125, 5126]
    count: Whole
    type: str
    buffer_view: Whole | None = None
    byte_offset: Whole = 0
    normalized: bool = False
    sparse: Sparse | None = None


class TextureTransform(_Object):
    offset: Pair = (0.0, 0.0)
    rotation: Annotated[float, Meta(ge=-1e6, le=1e6)] = 0.0
    scale: Pair = (1.0, 1.0)


class TextureExtensions(Struct):
    transform: TextureTransform = field(
        default_factory=TextureTransform, name="KHR_texture_transform"
    )


class TextureUse(_Object):
    index: Whole
    tex_coord: Whole = 0
    extensions: TextureExtensions = field(default_factory=TextureExtensions)


class Metal(_Object):
    base_color_factor: Quadruple = (1.0, 1.0, 1.0, 1.0)
    base_color_texture: TextureUse | None = None
    roughness_factor: Any = 1.0  # still models ignore it, and so it may be anything


class Material(_Named):
    pbr_metallic_roughness: Metal = field(default_factory=Metal)
    alpha_mode: str = "OPAQUE"


class Source(_Object):
    source: Whole | None = None


class Texture(Source):
    extensions: dict[str, Source] = {}


class Image(_Object):
    uri: str | None = None
    buffer_view: Whole = 0


class Primitive(_Named):
    attributes: dict[str, Whole]
    indices: Whole | None = None
    material: Whole | None = None
    mode: int = 4


class Mesh(_Named):
    primitives: tuple[Primitive, ...]


class Node(_Named):
    children: tuple[Whole, ...] = ()
    mesh: Whole | None = None
    matrix: Annotated[list[float], Meta(min_length=16, max_length=16)] | None = None
    translation: Triple = (0.0, 0.0, 0.0)
    rotation: Quadruple = (0.0, 0.0, 0.0, 1.0)
    scale: Triple = (1.0, 1.0, 1.0)


class Scene(_Object):
    nodes: tuple[Whole, ...] = ()


class Document(_Object):
    asset: Asset
    extensions_required: tuple[str, ...] = ()
    scene: Whole = 0
    scenes: tuple[Scene, ...] = ()
    nodes: tuple[Node, ...] = ()
    meshes: tuple[Mesh, ...] = ()
    materials: tuple[Material, ...] = ()
    textures: tuple[Texture, ...] = ()
    images: tuple[Image, ...] = ()
    accessors: tuple[Accessor, ...] = ()
    buffer_views: tuple[BufferView, ...] = ()
    buffers: tuple[Buffer, ...] = ()


class MorphPrimitive(Primitive):
    targets: tuple[dict[str, Whole], ...] = ()
    extensions: dict[str, Any] = {}


class MorphMesh(Mesh):
    primitives: tuple[MorphPrimitive, ...]
    weights: tuple[Weight, ...] = ()


class Instancing(_Object):
    attributes: dict[str, Whole] = {}


class NodeExtensions(Struct):
    instancing: Instancing | None = field(default=None, name="EXT_mesh_gpu_instancing")


class MorphNode(Node):
    skin: Whole | None = None
    weights: tuple[Weight, ...] = ()
    extensions: NodeExtensions | None = None


class Skin(_Object):
    joints: Annotated[tuple[Whole, ...], Meta(min_length=1)]
    inverse_bind_matrices: Whole | None = None


class ChannelTarget(_Object):
    path: str
    node: Whole | None = None


class Channel(_Object):
    sampler: Whole
    target: ChannelTarget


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


class Expression(_Object):
    name: str = ""
    preset_name: str = "unknown"
    binds: tuple[Bind, ...] = ()
    morph_target_binds: tuple[Bind, ...] = ()


class BlendShapeMaster(_Object):
    blend_shape_groups: tuple[Expression, ...] = ()


class Vrm0(_Object):
    blend_shape_master: BlendShapeMaster = field(default_factory=BlendShapeMaster)


class Vrm1(_Object):
    expressions: dict[str, dict[str, Any]] = {}


class Extensions(Struct):
    vrm0: Vrm0 = field(default_factory=Vrm0, name="VRM")
    vrm1: Vrm1 = field(default_factory=Vrm1, name="VRMC_vrm")


class MorphDocument(Document):
    nodes: tuple[MorphNode, ...] = ()
    meshes: tuple[MorphMesh, ...] = ()
    skins: tuple[Skin, ...] = ()
    animations: tuple[Animation, ...] = ()
    extensions: Extensions = field(default_factory=Extensions)
    extensions_used: tuple[str, ...] = ()
