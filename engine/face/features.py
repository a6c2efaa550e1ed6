"""Taking one feature of a face from another face."""

from engine.face.traits import Face

FEATURES = {
    "Outline": ("face_width", "jaw_width"),
    "Nose": ("nose_length", "nose_width", "nose_depth", "nose_tilt", "nose_bridge"),
    "Eyes": ("eye_gap", "eye_width", "eye_height", "eye_slant", "lashes"),
    "Brows": ("brow_height", "brows"),
    "Mouth": ("nose_to_mouth", "mouth_width", "upper_lip", "lower_lip"),
    "Chin": ("chin_height", "chin_width", "chin_depth"),
    "Colours": ("skin", "lips", "iris"),
    "Hair": ("hair", "hair_colour", "beard"),
}


def with_feature(face: Face, feature: str, other: Face) -> Face:
    return face.changed(**{name: other[name] for name in FEATURES[feature]})
