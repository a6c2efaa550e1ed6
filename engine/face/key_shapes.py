"""The key shapes, as settings of the muscles. Their names are those of the morph targets."""

from dataclasses import replace

from engine.core.performing import EXPRESSIONS
from engine.face.muscles import MuscleControls

VISEME_PREFIX = "viseme_"
SPEAKING_SUFFIX = "_speaking"
KEY_SHAPES = {
    "viseme_sil": MuscleControls(),
    "viseme_PP": MuscleControls(press=1.0),
    "viseme_FF": MuscleControls(jaw=0.04, tuck=1.0, upper_lip=0.8, stretch=0.2),
    "viseme_TH": MuscleControls(
        jaw=0.3, upper_lip=0.5, lower_lip=0.3, tongue_out=1.45, tongue_up=0.92
    ),
    "viseme_DD": MuscleControls(
        jaw=0.17, upper_lip=0.5, lower_lip=0.55, stretch=0.15, tongue_up=0.75
    ),
    "viseme_kk": MuscleControls(
        jaw=0.42, upper_lip=0.45, lower_lip=0.4, stretch=0.25, tongue_out=-0.7
    ),
    "viseme_CH": MuscleControls(jaw=0.05, pucker=0.45, funnel=1.0, upper_lip=0.45, lower_lip=0.55),
    "viseme_SS": MuscleControls(jaw=0.02, stretch=0.55, upper_lip=0.7, lower_lip=0.9),
    "viseme_nn": MuscleControls(jaw=0.36, upper_lip=0.25, lower_lip=0.1, tongue_up=1.15),
    "viseme_RR": MuscleControls(jaw=0.2, pucker=0.55, funnel=0.5, upper_lip=0.25, tongue_out=-0.5),
    "viseme_aa": MuscleControls(jaw=0.88, upper_lip=0.5, lower_lip=0.2, stretch=0.05),
    "viseme_E": MuscleControls(jaw=0.52, stretch=0.65, upper_lip=0.65, lower_lip=0.5),
    "viseme_I": MuscleControls(jaw=0.2, stretch=0.85, smile=0.3, upper_lip=0.7, lower_lip=0.7),
    "viseme_O": MuscleControls(jaw=0.72, pucker=0.72, funnel=0.4, upper_lip=-0.15, lower_lip=-0.5),
    "viseme_U": MuscleControls(jaw=0.42, pucker=1.15, funnel=0.4, upper_lip=-0.4, lower_lip=-0.6),
    "anger": MuscleControls(
        inner_brows=-1.1,
        outer_brows=0.3,
        upper_lids=0.2,
        lower_lids=1.2,
        smile=-0.65,
        press=0.6,
        sneer=0.3,
    ),
    "disgust": MuscleControls(
        inner_brows=-0.7,
        outer_brows=-0.3,
        upper_lids=0.32,
        lower_lids=1.9,
        smile=-0.7,
        sneer=1.1,
        upper_lip=1.0,
        lower_lip=-0.2,
    ),
    "fear": MuscleControls(
        inner_brows=1.25,
        outer_brows=-0.1,
        upper_lids=-0.2,
        jaw=0.25,
        stretch=0.7,
        smile=-0.8,
        upper_lip=0.4,
        lower_lip=0.5,
    ),
    "sadness": MuscleControls(
        inner_brows=0.9, outer_brows=-0.7, upper_lids=0.3, smile=-1.05, pucker=0.1
    ),
    "smile": MuscleControls(smile=1.0, lower_lids=1.0, inner_brows=0.15, outer_brows=0.15),
    "surprise": MuscleControls(
        inner_brows=1.1,
        outer_brows=1.2,
        upper_lids=-0.24,
        lower_lids=-0.4,
        jaw=0.75,
        pucker=0.4,
        upper_lip=0.3,
    ),
    "blink": MuscleControls(upper_lids=1.02, lower_lids=1.0),
    "brows_up": MuscleControls(inner_brows=0.8, outer_brows=0.8, upper_lids=-0.06),
}
# An expression must leave the lips to the visemes, or a surprised face could not say "b".
_STILL_LIPS = dict.fromkeys(("jaw", "stretch", "pucker", "press", "upper_lip", "lower_lip"), 0.0)
KEY_SHAPES |= {
    name + SPEAKING_SUFFIX: replace(
        KEY_SHAPES[name], smile=0.55 * KEY_SHAPES[name].smile, **_STILL_LIPS
    )
    for name in EXPRESSIONS
}

# In a head whose eyes are part of its face, each target turns them this far, left + i up.
GAZES = {"look_left": 30, "look_right": -30, "look_up": 25j, "look_down": -25j}


def gaze_weights(eyes_deg: complex) -> dict[str, float]:
    shares = {name: round((eyes_deg / turn).real, 2) for name, turn in GAZES.items()}
    return {name: min(share, 1.0) for name, share in shares.items() if share > 0.0}
