"""What to do with a file that was given in the place of another kind."""

import shlex
from pathlib import PurePath

from content.files import MANIFEST
from content.listing import IMAGE_SUFFIXES, MOTION_SUFFIXES, SOUND_SUFFIXES

MAP_SUFFIXES = (".osm", ".pbf", ".geojson", ".graphml", ".gpkg", ".shp")
RULE_FILE = "a rule file"
_WRAPPERS = (".gz", ".bz2", ".xz", ".zip")
_FOR_A_MAP = (
    "to walk in its town, choose New world and Your own town, or run: everstreet town {0} DIR; "
    "for a city like it: everstreet measure {0} --pack-out DIR"
)
_FOR_STREETS = "to make a pack of it: everstreet measure {} --pack-out DIR"
_FOR_A_MODEL = 'a rule in a mod inserts it with i("NAME"); for a head: everstreet head'
_KINDS = (
    ((".osm", ".pbf"), "a map", _FOR_A_MAP),
    (MAP_SUFFIXES, "a map", _FOR_STREETS),
    ((".json", ".xml"), "perhaps a map", _FOR_A_MAP),
    ((".cga", ".rpk"), RULE_FILE, "to try it: everstreet mod build {} --out house.png"),
    ((".cgb",), "compiled CGA", "give its source, the .cga file"),
    ((".glb", ".gltf", ".vrm"), "a model", f"{_FOR_A_MODEL} sheet OUT.png --head {{}}"),
    ((".obj", ".wrl"), "a model", f"{_FOR_A_MODEL} rig {{}} OUT.glb"),
    ((".world",), "a saved world", "copy it to the worlds folder, then: everstreet --world NAME"),
    (
        (".asf",),
        "a skeleton",
        "it goes with a motion: everstreet motion import IN.amc --skeleton {}",
    ),
    (MOTION_SUFFIXES, "a motion", "to make it an emote: everstreet motion import {}"),
    (SOUND_SUFFIXES, "a recording", "for its lips: everstreet lipsync {} --cues OUT.json"),
    (IMAGE_SUFFIXES, "an image", "put it in a mod, which this starts: everstreet mod new DIR"),
    ((".toml", ".smil"), "one file of a pack", f"give the folder that has {MANIFEST}"),
    (
        (".7z", ".rar", ".tar", ".tgz"),
        "an archive that is no zip",
        "unpack it, and give the folder",
    ),
)


def kind_of(path: PurePath) -> tuple[str, str]:
    """Return what a file's name says that it is and what to do with it, or two empty texts."""
    name = path.name.lower()
    name = name.rpartition(".")[0] if name.endswith(_WRAPPERS) else name
    argument = str(path) if shlex.quote(path.as_posix()) == path.as_posix() else f'"{path}"'
    found = ((kind, use.format(argument)) for ends, kind, use in _KINDS if name.endswith(ends))
    return next(found, ("", ""))
