"""The rules of play are in packs, so the engine and the network code name no mode."""

import re

from tests.support import ROOT

_ANYWHERE = re.compile(r"hunt|courier|paint[-_ ]?war\b|hide[-_ ]?and[-_ ]?seek", re.IGNORECASE)
_QUOTED = re.compile(r"""["'](?:modes/)?(tag|race)(?:\.lua)?["']""", re.IGNORECASE)
_DEFINED = re.compile(r"^\s*(?:async )?(?:def|class|(?:local )?function) ([\w.]+)", re.MULTILINE)
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")


def modes_named_in(name, text):
    """The words "tag" and "race" have other meanings, so they count only in names and quotes."""
    words = [word for one in (name, *_DEFINED.findall(text)) for word in _WORD.findall(one)]
    named = [word for word in words if word.lower() in ("tag", "race")]
    return [*_ANYWHERE.findall(f"{name} {text}"), *_QUOTED.findall(text), *named]


def test_the_search_finds_names_and_passes_over_other_meanings():
    assert modes_named_in("race.py", "class TagRule: is_hunting") == ["hunt", "race", "Tag"]
    assert modes_named_in("a.py", 'mode in ("tag", "paint-war")') == ["paint-war", "tag"]
    assert modes_named_in("terrace.py", "def trace(tag=1):  # a race between threads") == []


def test_the_engine_and_the_network_code_name_no_mode():
    files = [one for top in ("engine", "netcode") for one in (ROOT / top).rglob("*")]
    found = {
        name: modes
        for one in files
        if one.suffix in (".py", ".lua")
        and (
            modes := modes_named_in(
                name := one.relative_to(ROOT).as_posix(), one.read_text(encoding="utf-8")
            )
        )
    }
    # These are a sound file's ID3 tag, and CGA's operation of that name.
    assert found == {
        "engine/core/sound_headers.py": ["tag"],
        "engine/grammar/compiling/usage.py": ["tag"],
    }
