"""The parts of a glTF 2.0 document that a still model needs, with the format's defaults."""

from typing import Annotated, Any, Literal

from msgspec import Meta, Struct, field

Whole = Annotated[int, Meta(ge=0, lt=1 << 32)]
Pair = tuple[float, float]
Triple = tuple[float, float, float]
Quadruple = tuple[float, float, float, float]


class _Object(Struct, rename="camel"):
    pass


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


class Accessor(_Object):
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


class Material(_Object):
    pbr_metallic_roughness: Metal = field(default_factory=Metal)
    alpha_mode: str = "OPAQUE"


class Source(_Object):
    source: Whole | None = None


class Texture(Source):
    extensions: dict[str, Source] = {}


class Image(_Object):
    uri: str | None = None
    buffer_view: Whole = 0


class Primitive(_Object):
    attributes: dict[str, Whole]
    indices: Whole | None = None
    material: Whole | None = None
    mode: int = 4


class Mesh(_Object):
    primitives: list[Primitive]


class Node(_Object):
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
