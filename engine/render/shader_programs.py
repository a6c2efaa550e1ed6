"""Having the driver compile shaders, and standing in for those that it refuses."""

import functools
import logging
from collections.abc import Iterable, Iterator

from panda3d.core import GraphicsOutput, Notify, NS_error, Shader, StringStream

from engine.render.shader_sources import BASIC_VARIANTS, PASS_SHADERS, VARIANTS, Variant

_OPTIONAL = ("stars", "clouds", "near", "textured")  # switches
_ESSENTIAL = ("blank", "panel", "plain", "upscale")
_LONGEST_MESSAGE = 400
_log = logging.getLogger(__name__)

_refusals: dict[Variant, str] = {}


class ShaderError(RuntimeError):
    """The driver refuses a shader that nothing can stand in for."""


@functools.cache
def _shader(variant: Variant) -> Shader:
    return Shader.make(Shader.SL_GLSL, *variant.sources())


def _with_stand_ins(variant: Variant) -> Iterator[Variant]:
    name, switches = variant
    yield variant
    for switch in _OPTIONAL:
        yield Variant(name, switches := switches - {switch})
    if name not in _ESSENTIAL:
        yield Variant("plain", switches) if name in PASS_SHADERS else Variant("blank")


def _usable(variant: Variant) -> Variant | None:
    return next((one for one in _with_stand_ins(variant) if one not in _refusals), None)


def load_shader(name: str, **switches: bool) -> Shader:
    variant = Variant(name, frozenset(switch for switch, is_on in switches.items() if is_on))
    assert variant in VARIANTS, f"{variant} is not listed, so nothing would check it"
    return _shader(_usable(variant) or variant)


def _prepare(output: GraphicsOutput, shaders: Iterable[Shader]) -> None:
    """Panda3D compiles at the start of a frame, on the output or another of the same context."""
    prepared = output.gsg.prepared_objects
    if waiting := [one for one in shaders if not one.is_prepared(prepared)]:
        for shader in waiting:
            shader.prepare(prepared)
        output.engine.render_frame()


def _drivers_message(output: GraphicsOutput, variant: Variant) -> str:
    """Compile a shader again, by itself, and listen to Panda3D's log."""
    notify, said = Notify.ptr(), StringStream()
    category, stream = notify.get_category(":display:gsg:glgsg"), notify.get_ostream_ptr()
    severity = category.get_severity()
    category.set_severity(NS_error)
    notify.set_ostream_ptr(said, False)
    try:
        vertex, fragment = variant.sources()
        vertex += "\nconst int again = 0;\n"  # or Panda3D would hand back the one that it has
        _prepare(output, [Shader.make(Shader.SL_GLSL, vertex, fragment)])
    finally:
        notify.set_ostream_ptr(stream, False)
        category.set_severity(severity)
    text = said.data.decode(errors="replace").replace(":display:gsg:glgsg(error):", "")
    return " ".join(text.replace("created-shader", "").split())[:_LONGEST_MESSAGE] or "no message"


def refusals(output: GraphicsOutput, variants: Iterable[Variant]) -> dict[Variant, str]:
    """Compile shaders, which spares the frames that first use them. Return what was refused."""
    shaders = {one: _shader(one) for one in variants}
    _prepare(output, (shader for one, shader in shaders.items() if one not in _refusals))
    for variant, shader in shaders.items():
        if shader.get_error_flag() and variant not in _refusals:
            _refusals[variant] = _drivers_message(output, variant)
    return {one: _refusals[one] for one in shaders if one in _refusals}


def described(refused: dict[Variant, str]) -> str:
    (variant, message), *others = refused.items()
    more = f" and {len(others)} more" if others else ""
    return f"the graphics driver refuses the shader {variant}{more}: {message}"


def compile_basic_shaders(output: GraphicsOutput) -> None:
    refused = refusals(output, BASIC_VARIANTS)
    if fatal := {one: message for one, message in refused.items() if not _usable(one)}:
        raise ShaderError(described(fatal))
    if refused:
        _log.warning("some things are drawn plainly or left out, since %s", described(refused))


def can_draw(output: GraphicsOutput, feature: str, variants: Iterable[Variant]) -> bool:
    if refused := refusals(output, variants):
        _log.warning("drawing without %s, since %s", feature, described(refused))
    return not refused
