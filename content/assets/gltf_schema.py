"""The parts of a glTF 2.0 document that the game reads, with the format's defaults.

`MorphDocument` extends `Document` with what moves, so that a fault there refuses no still model.
"""

from typing import Annotated, Any, Literal

from msgspec import Meta, Struct, convert, field

Whole = Annotated[int, Meta(ge=0, lt=1 << 32)]
Weight = Annotated[float, Meta(ge=-1e3, le=1e3)]
Pair = tuple[float, float]
Triple = tuple[float, float, float]
Quadruple = tuple[float, float, float, float]
_REPEAT = 10497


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


class Span(_Object):
    buffer: Whole
    byte_length: Whole
    byte_offset: Whole = 0
    byte_stride: Whole = 0


class Meshopt(Span, kw_only=True):
    count: Whole
    mode: Literal["ATTRIBUTES", "TRIANGLES", "INDICES"]
    filter: Literal["NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL", "COLOR"] = "NONE"


class ViewExtensions(Struct):
    ext: Meshopt | None = field(default=None, name="EXT_meshopt_compression")
    khr: Meshopt | None = field(default=None, name="KHR_meshopt_compression")


class BufferView(Span):
    extensions: ViewExtensions = field(default_factory=ViewExtensions)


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
    tex_coord: Whole | None = None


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
    metallic_roughness_texture: Any = None


class Glossy(_Object):
    diffuse_factor: Quadruple = (1.0, 1.0, 1.0, 1.0)
    diffuse_texture: TextureUse | None = None


class Material(_Named):
    pbr_metallic_roughness: Metal = field(default_factory=Metal)
    alpha_mode: str = "OPAQUE"
    alpha_cutoff: float = 0.5
    double_sided: Any = False
    normal_texture: Any = None
    occlusion_texture: Any = None
    emissive_factor: Any = None
    extensions: dict[str, Any] = {}

    def __post_init__(self) -> None:
        self.glossy()  # so that a fault in it is found with the document's others

    def glossy(self) -> Glossy | None:
        raw = self.extensions.get("KHR_materials_pbrSpecularGlossiness")
        return None if raw is None else convert(raw, Glossy)


class Wrapping(_Object):
    wrap_s: Any = _REPEAT
    wrap_t: Any = _REPEAT


class Source(_Object):
    source: Whole | None = None


class Texture(Source):
    sampler: Whole | None = None
    extensions: dict[str, Source] = {}


class Image(_Object):
    uri: str | None = None
    buffer_view: Whole = 0


class Draco(_Object):
    buffer_view: Whole
    attributes: dict[str, Whole]


class PrimitiveExtensions(Struct):
    draco: Draco | None = field(default=None, name="KHR_draco_mesh_compression")


class Primitive(_Named):
    attributes: dict[str, Whole]
    indices: Whole | None = None
    material: Whole | None = None
    mode: int = 4
    extensions: PrimitiveExtensions = field(default_factory=PrimitiveExtensions)


class Mesh(_Named):
    primitives: tuple[Primitive, ...]
    weights: Any = None


class Instancing(_Object):
    attributes: dict[str, Whole] = {}


class NodeExtensions(Struct):
    instancing: Instancing | None = field(default=None, name="EXT_mesh_gpu_instancing")


class Skin(_Object):
    joints: Annotated[tuple[Whole, ...], Meta(min_length=1)]
    inverse_bind_matrices: Whole | None = None


class Node(_Named):
    children: tuple[Whole, ...] = ()
    mesh: Whole | None = None
    skin: Whole | None = None
    weights: Any = None
    extensions: NodeExtensions | None = None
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
    samplers: tuple[Wrapping, ...] = ()
    skins: tuple[Skin, ...] = ()
    animations: Any = None
    images: tuple[Image, ...] = ()
    accessors: tuple[Accessor, ...] = ()
    buffer_views: tuple[BufferView, ...] = ()
    buffers: tuple[Buffer, ...] = ()


class MorphPrimitive(Primitive):
    targets: tuple[dict[str, Whole], ...] = ()


class MorphMesh(Mesh):
    primitives: tuple[MorphPrimitive, ...]
    weights: tuple[Weight, ...] = ()


class MorphNode(Node):
    weights: tuple[Weight, ...] = ()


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
    animations: tuple[Animation, ...] = ()
    extensions: Extensions = field(default_factory=Extensions)
    extensions_used: tuple[str, ...] = ()
