"""What `everstreet doctor` looks at."""

import contextlib
from collections.abc import Callable
from dataclasses import dataclass

from content.design import load_design
from content.files import PackError
from content.intents import load_phrasebook
from content.packs import PackStack
from engine.core.folders import HOME_VARIABLE, is_writable, preferred_cache_folder
from engine.listening.child import check_recogniser
from engine.listening.microphone import check_microphone
from engine.listening.sound import ListeningError
from engine.render.audio import SOUND_ADVICE, has_sound_card
from engine.render.display import OPENGL_ADVICE, Display, DisplayError, NoScreenError
from engine.render.shader_programs import ShaderError, described, refusals
from engine.render.shader_sources import VARIANTS
from engine.speech.voices import check_voices
from engine.tracking.checking import check_tracking
from engine.warm_up import uncompiled_modules
from game.core.reports import describe_system
from game.storage.settings_file import load_settings


@dataclass(frozen=True)
class Finding:
    ok: bool
    detail: str
    advice: str = ""


def _graphics(*, for_window: bool) -> Finding:
    try:
        with contextlib.closing(Display(for_window=for_window)) as display:
            driver = display.driver
    except NoScreenError as error:
        return Finding(False, str(error), "Run it on a desktop. 'shot' and 'map' need no display.")
    except DisplayError:
        return Finding(False, "OpenGL 3.3 is not available", OPENGL_ADVICE)
    if for_window:
        return Finding(True, "a window can open")
    advice = (
        "The processor is drawing; a graphics driver would be much faster." * driver.is_software
    )
    return Finding(True, f"{driver.version} on {driver.renderer}", advice)


def _shaders() -> Finding:
    try:
        with contextlib.closing(Display(for_window=False)) as display:
            with contextlib.suppress(ShaderError):  # it is among the refusals
                display.open((16, 16), 0)
            refused = refusals(display.output, VARIANTS)
    except DisplayError:
        return Finding(False, "there is no driver to compile them", OPENGL_ADVICE)
    if refused:
        return Finding(False, described(refused), OPENGL_ADVICE)
    return Finding(True, f"the driver compiles all {len(VARIANTS)}")


def _cache() -> Finding:
    folder = preferred_cache_folder()
    if not is_writable(folder):
        advice = f"Every launch will compile anew. Set {HOME_VARIABLE} to a writable folder."
        return Finding(False, f"{folder} cannot be written to", advice)
    state = (
        "the next launch will compile kernels" if uncompiled_modules() else "kernels are compiled"
    )
    return Finding(True, f"{folder}; {state}")


def _content() -> Finding:
    try:
        design = load_design()
    except PackError as error:
        return Finding(False, str(error), "Install the game again.")
    return Finding(True, f"the default pack has {len(design.district_names)} districts")


def _attempt(check: Callable[[], str]) -> Finding:
    try:
        return Finding(True, check())
    except (ListeningError, PackError) as error:
        return Finding(False, str(error), "Until then, type to the guide or click.")


def _sound() -> Finding:
    if has_sound_card():
        return Finding(True, "there is a sound output")
    return Finding(False, "there is no sound output, so the guide has only subtitles", SOUND_ADVICE)


def check_everything(recogniser: str | None = None) -> dict[str, Finding]:
    source = recogniser or load_settings(lambda _: None).recogniser
    return {
        "system": Finding(True, describe_system()),
        "opengl": _graphics(for_window=False),
        "shaders": _shaders(),
        "window": _graphics(for_window=True),
        "cache": _cache(),
        "content": _content(),
        "audio": _sound(),
        **{name: Finding(*finding) for name, finding in check_voices().items()},
        "microphone": _attempt(check_microphone),
        "tracking": Finding(*check_tracking()),
        "recogniser": _attempt(lambda: check_recogniser(load_phrasebook(PackStack()), source)),
    }
