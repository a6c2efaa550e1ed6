"""Draw heads, write them as 3D models, and make other heads talk."""

from game.cli.commands.head import (
    crowd,
    export,
    morph,
    photo,
    play,
    reduce,
    rig,
    sheet,
    track,
    train,
)

EXAMPLE = "everstreet head sheet faces.png"
ACTIONS = {
    "sheet": sheet,
    "play": play,
    "crowd": crowd,
    "export": export,
    "photo": photo,
    "reduce": reduce,
    "rig": rig,
    "morph": morph,
    "train": train,
    "track": track,
}
