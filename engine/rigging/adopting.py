"""Putting a modder's head, which may come on a whole body, on the shoulders of a guide."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from engine.core.performing import EXPRESSIONS, VISEMES
from engine.face.gltf import BUST
from engine.face.head import M_PER_CM, Head, Model
from engine.face.key_shapes import SPEAKING_SUFFIX, VISEME_PREFIX
from engine.face.pieces import Floats, ramp
from engine.face.skull import MOUTH_LEVEL
from engine.rigging.sculpt import NO_PICTURE, Mix, Sculpt
from engine.rigging.simplifying import simplified
from engine.rigging.vocabularies import recipes

_OPEN = VISEME_PREFIX + "aa"
_MOUTH_M = MOUTH_LEVEL * M_PER_CM
_LIKELY_HEIGHTS_M, _USUAL_HEIGHT_M = (0.1, 0.24), 0.17  # from the mouth to the crown
_NECK_Y_M = -0.01
# The neck is narrowed to go into the scarf. At the front the chin needs room.
_NECK_LEVELS_M = (-0.137, -0.125, -0.105, -0.08, -0.05)
_NAPE_RADII_M, _THROAT_RADII_M = (0.04, 0.047, 0.058, 0.078, 0.15), (0.04, 0.06, 0.125, 0.2, 0.3)
_BARE_SKIN_M = np.array([0.05 - 0.05j, 0.018 - 0.012j, 0.055 - 0.015j, 0.02j])  # as x + i z


def _mixed(mix: Mix, targets: Mapping[str, Floats]) -> Floats:
    return np.asarray(sum(np.float32(share) * targets[one] for one, share in mix.items()))


def _open_mouth(sculpt: Sculpt, found: Mapping[str, Mix]) -> Floats:
    if not sculpt.targets:
        raise ValueError("has no morph targets; `everstreet head rig` gives a still head some")
    if not (shifts := _mixed(found.get(_OPEN, {}), sculpt.targets)).any():
        names = ", ".join(sculpt.targets)
        raise ValueError(
            "no morph target opens the mouth, as viseme_aa, mouthOpen, ARKit's jawOpen or VRM's A "
            f"would; it has {names[:200]}{'…' * (len(names) > 200)}"
        )
    return shifts


def _in_own_words(sculpt: Sculpt, found: Mapping[str, Mix]) -> tuple[Sculpt, dict[str, str]]:
    """Make the game's key shapes. Identical ones share a target, so a reduced head stays small."""
    targets, stand_ins = dict[str, Floats](), {}
    for name in sorted(found, key=lambda name: name != _OPEN):
        if twin := next((other for other in targets if found[other] == found[name]), None):
            stand_ins[name] = twin
        else:
            targets[name] = _mixed(found[name], sculpt.targets)
    if VISEME_PREFIX + "sil" not in found:  # at rest: it can then be kept apart like any other
        targets[VISEME_PREFIX + "sil"] = 0 * targets[_OPEN]
    for name in (VISEME_PREFIX + one for one in VISEMES):
        if name not in found and name not in targets:
            stand_ins[name] = stand_ins.get(VISEME_PREFIX + "sil", VISEME_PREFIX + "sil")
    return replace(sculpt, targets=targets), stand_ins


def _jaw(sculpt: Sculpt) -> Floats:
    moves = np.linalg.norm(sculpt.targets[_OPEN], axis=1)
    return np.asarray(sculpt.points[moves >= 0.6 * moves.max()])


def _placed(sculpt: Sculpt) -> tuple[Sculpt, Floats]:
    """Place a head by its mouth, which shows the way it faces. Also return its turn and scale."""
    jaw = _jaw(sculpt)
    above = sculpt.points[sculpt.points[:, 2] >= jaw[:, 2].max()]
    ahead = complex(*(jaw.mean(axis=0) - (above.min(axis=0) + above.max(axis=0)) / 2)[:2])
    turn = 1j ** round(1 - np.angle(ahead) / (np.pi / 2))
    rotation = np.array([[turn.real, turn.imag, 0], [-turn.imag, turn.real, 0], [0, 0, 1]])
    sculpt = sculpt.moved(rotation)
    jaw, points = _jaw(sculpt), sculpt.points
    middle = (jaw[:, 0].min() + jaw[:, 0].max()) / 2
    jaw = jaw[np.abs(jaw[:, 0] - middle) <= np.percentile(np.abs(jaw[:, 0] - middle), 30)]
    lips = np.array([middle, jaw[:, 1].max(), jaw[jaw[:, 1] >= np.median(jaw[:, 1]), 2].max()])
    height = points[:, 2].max() - lips[2]
    if height < 0.02 * np.ptp(points):
        raise ValueError("its mouth is at its very top; a head should stand with y up")
    is_in_metres = _LIKELY_HEIGHTS_M[0] < height < _LIKELY_HEIGHTS_M[1]
    scale = 1.0 if is_in_metres else _USUAL_HEIGHT_M / height
    points = (points - lips) * scale
    behind = -points[points[:, 2] >= 0, 1].min()
    place = np.array([0.0, np.clip(0.47 * behind, 0.075, 0.1), _MOUTH_M])
    return sculpt.moved(scale * np.eye(3), place - scale * lips), (scale * rotation).astype("f4")


def _without_body(sculpt: Sculpt) -> Sculpt:
    x, y, z = sculpt.points.T
    is_hair = sculpt.is_named("hair", "beard")
    is_own_bust = sculpt.is_named(BUST.lower()) & ~sculpt.targets[_OPEN].any(axis=1)
    has_bust = is_own_bust.any() and z[is_own_bust].max() < 0.0
    out = x + 1j * (y - _NECK_Y_M)
    nape, throat = (
        np.interp(z, _NECK_LEVELS_M, one, right=9) for one in (_NAPE_RADII_M, _THROAT_RADII_M)
    )
    room = nape + (throat - nape) * ramp(np.sin(np.angle(out)), 0.1, 0.9)
    out = np.where(is_hair, out, out * np.minimum(1.0, room / np.maximum(np.abs(out), 1e-9)))
    level = np.where(is_hair, z, np.maximum(z, _NECK_LEVELS_M[0] - 0.01))
    is_kept = is_hair | ((z > _NECK_LEVELS_M[0]) & ~(is_own_bust & has_bust))
    narrowed = replace(sculpt, points=np.column_stack([out.real, out.imag + _NECK_Y_M, level]))
    return narrowed.with_only(is_kept[sculpt.triangles].any(axis=1))


def _with_speaking_moods(sculpt: Sculpt) -> Sculpt:
    """Add versions of the expressions that leave the mouth alone, for use during speech."""
    upper_face = ramp(sculpt.points[:, 2:] - _MOUTH_M, 0.012, 0.035).astype(np.float32)
    moods = [name for name in EXPRESSIONS if name in sculpt.targets]
    masked = {name + SPEAKING_SUFFIX: sculpt.targets[name] * upper_face for name in moods}
    return replace(sculpt, targets=masked | dict(sculpt.targets))


def _complexion(sculpt: Sculpt) -> str:
    x, y, z = sculpt.points.T
    away = np.abs(np.abs(x) + 1j * z - _BARE_SKIN_M[:, None]) - 0.3 * y
    near = np.argsort(away)[:, :6].ravel()
    colours = sculpt.vertices["colour"][near, :3] * 255
    for colour, (u, v, number) in zip(colours, sculpt.vertices["uv"][near].tolist(), strict=True):
        if number != NO_PICTURE:
            image = sculpt.pictures[int(number)].image
            at = int(u * image.width) % image.width, int((1 - v) * image.height) % image.height
            colour[:] *= np.array(image.getpixel(at))[:3] / 255
    return "#" + bytes(np.median(colours, axis=0).clip(0, 255).astype(np.uint8)).hex()


def _some_of(model: Model, are_kept: Floats) -> tuple[Model, Floats]:
    used, corners = np.unique(model.triangles[are_kept], return_inverse=True)
    return model.with_only(used, corners.reshape(-1, 3)), used


def fitted(sculpt: Sculpt) -> tuple[Sculpt, dict[str, str]]:
    """Return what is kept of a mesh, with the game's key shapes, and the shapes' stand-ins.

    Raise ValueError if it cannot be made a talking head. Only the targets that are needed are
    looked at, one at a time, since a whole body may have hundreds.
    """
    found, vertices = recipes(sculpt.targets, sculpt.mixes), sculpt.vertices.copy()
    vertices["number"] = np.arange(len(vertices))
    mouth = {_OPEN: _open_mouth(sculpt, found)}
    placed, linear = _placed(replace(sculpt, vertices=vertices, targets=mouth))
    needed = {name for mix in found.values() for name in mix}
    kept = simplified(_without_body(placed), len(needed))
    targets = {name: sculpt.targets[name][kept.vertices["number"]] @ linear for name in needed}
    return _in_own_words(replace(kept, targets=targets), found)


def adopted(sculpt: Sculpt, stand_ins: dict[str, str]) -> Head:
    """Make a head of what `fitted` gave."""
    sculpt = _with_speaking_moods(sculpt)
    whole, targets = sculpt.modelled()
    moves = np.any([shifts.any(axis=1) for shifts in sculpt.targets.values()], axis=0)
    is_face = moves[whole.triangles].any(axis=1)
    (face, used), (still, _) = _some_of(whole, is_face), _some_of(whole, ~is_face)
    targets = {name: target[used] for name, target in targets.items()}
    return Head(face, targets, still, _complexion(sculpt), (), sculpt.pictures, stand_ins)
