"""Modders' heads, as their programs write them."""

import json

import numpy as np
import pytest
import trimesh

from content.checking import _check_guide
from content.dialogue import heads_of, load_dialogue
from content.files import PackError
from content.heads.reading import HeadFile
from content.mistakes import Mistakes
from content.packs import PackStack
from engine.core.performing import VISEMES
from engine.face.appearance import Appearance
from engine.face.examples import usual_face
from engine.face.figure import FigureFactory, build_figure
from engine.face.gltf import head_as_glb
from engine.rigging import simplifying
from tests.heads import Avatar, mask, obj_text, pulled, two_colours, vowels, vrml_text, y_up

POINTS_M = usual_face().points / 100


def head_of(avatar, folder):
    return HeadFile.at(avatar.save(folder)).head()


def reach(head, name):
    """How far a key shape takes the face left, down and forwards."""
    shifts = (head.blended({name: 1.0}) - head.face.shape)[:, :3]
    return pytest.approx(np.abs(shifts).max(axis=0), abs=1e-5)


def reach_of(shifts_cm):
    return np.abs(shifts_cm).max(axis=0) / 100


@pytest.mark.parametrize(
    "names",
    [
        ("viseme_aa", "viseme_I", "viseme_U", "viseme_E", "viseme_O"),
        ("aa", "ih", "ou", "E", "oh"),
        ("vrc.v_aa", "vrc.v_ih", "vrc.v_ou", "vrc.v_e", "vrc.v_oh"),
        ("A", "I", "U", "E", "O"),
        [f"Face.M_F00_000_Fcl_MTH_{vowel}" for vowel in "AIUEO"],
    ],
)
def test_vowels_are_known_by_their_usual_names_and_consonants_are_made_of_them(tmp_path, names):
    head = head_of(Avatar(targets := vowels(*names), is_sparse=True), tmp_path)
    for viseme, name in zip(("aa", "I", "U", "E", "O"), names, strict=True):
        assert reach_of(targets[name]) == reach(head, f"viseme_{viseme}")
    assert 0.65 * reach_of(targets[names[1]]) == reach(head, "viseme_SS")
    assert np.zeros(3) == reach(head, "viseme_PP")


@pytest.mark.parametrize("sides", [("Left", "Right"), ("_L", "_R")])
def test_arkit_blend_shapes_are_mixed_into_visemes_and_expressions(tmp_path, sides):
    targets = {"jawOpen": pulled(jaw=1.5), "mouthPucker": pulled(pucker=1.2)}
    for side, sign in zip(sides, (-1, 1), strict=True):
        is_own = sign * POINTS_M[:, :1] > 0
        targets[f"mouthSmile{side}"] = pulled(smile=1.0) * is_own
        targets[f"eyeBlink{side}"] = pulled(inner_brows=-1.0) * is_own
    head = head_of(Avatar(targets), tmp_path)
    assert 0.88 * 0.6 * reach_of(targets["jawOpen"]) == reach(head, "viseme_aa")
    assert np.abs(head.targets["viseme_U"][:, 0]).max() > 0.008
    for name in ("smile", "blink"):
        moves = head.targets[name][:, :3].any(axis=1)
        assert head.face.shape[moves, 0].min() < -0.01 < 0.01 < head.face.shape[moves, 0].max()


@pytest.mark.parametrize("version", [0, 1])
def test_a_vrm_names_its_vowels_in_its_extension_and_the_first_kind_faces_backwards(
    tmp_path, version
):
    avatar = Avatar(targets := vowels("first", "second"))
    if version:
        preset = {"aa": {"morphTargetBinds": [{"node": 0, "index": 0, "weight": 0.5}]}}
        avatar.file["extensions"] = {"VRMC_vrm": {"expressions": {"preset": preset}}}
    else:
        group = {"presetName": "a", "binds": [{"mesh": 0, "index": 0, "weight": 50}]}
        avatar.file["extensions"] = {"VRM": {"blendShapeMaster": {"blendShapeGroups": [group]}}}
        avatar.file["nodes"][0]["rotation"] = [0, 1, 0, 0]
    head = head_of(avatar, tmp_path)
    assert reach_of(targets["first"]) / 2 == reach(head, "viseme_aa")
    assert head.face.shape[head.targets["viseme_aa"][:, 2].argmin(), 1] > 0.05


@pytest.mark.parametrize("scale", [0.01, 1.0])
def test_a_head_of_any_size_and_anywhere_is_put_on_the_neck(tmp_path, scale):
    avatar = Avatar(vowels("A"))
    avatar.file["nodes"][0]["scale"] = [scale] * 3
    head = head_of(avatar, tmp_path)
    points = np.vstack([head.face.shape, head.hair.shape])[:, :3]
    assert points.min(axis=0) == pytest.approx(POINTS_M.min(axis=0), abs=0.012)
    assert points.max(axis=0) == pytest.approx(POINTS_M.max(axis=0), abs=0.012)


def test_a_mesh_on_a_skeleton_goes_by_its_joints_and_not_by_its_node(tmp_path):
    avatar = Avatar(vowels("A"))
    bind = avatar.accessor(np.diag([2.0, 2, 2, 1]).reshape(1, 16))
    avatar.file["skins"] = [{"joints": [1], "inverseBindMatrices": bind}]
    avatar.file["nodes"] = [{"mesh": 0, "skin": 0, "scale": [9, 9, 9]}, {"scale": [0.005] * 3}]
    avatar.file["scenes"] = [{"nodes": [0, 1]}]
    assert HeadFile.at(avatar.save(tmp_path)).sculpt.listed == pytest.approx(POINTS_M, abs=1e-6)


def test_an_image_is_found_whatever_its_case_and_gives_the_neck_its_colour(tmp_path):
    head = head_of(Avatar(vowels("A"), is_textured=True), tmp_path)
    assert (len(head.pictures), head.complexion) == (1, "#2040f0")


def test_an_exported_head_comes_back_with_all_its_shapes_and_one_pair_of_shoulders(tmp_path):
    figure = build_figure(Appearance())
    (tmp_path / "own.glb").write_bytes(head_as_glb(figure))
    head = HeadFile.at(tmp_path / "own.glb").head()
    assert set(head.targets) == set(figure.head.targets)
    for name in (f"viseme_{one}" for one in VISEMES):
        shifts = figure.head.targets[name][figure.head.face.triangles.ravel(), :3]
        assert np.abs(shifts).max(axis=0) == reach(head, name)
    assert head.hair.shape[:, 2].min() > -0.11


@pytest.mark.parametrize("name", ["mouthOpen", "Mouth_Open"])
def test_a_head_that_can_only_open_its_mouth_talks_with_that(tmp_path, name):
    head = head_of(Avatar(targets := vowels(name)), tmp_path)
    assert reach_of(targets[name]) == reach(head, "viseme_aa")
    assert 0.7 * reach_of(targets[name]) == reach(head, "viseme_O")


def test_the_images_and_targets_of_what_is_cut_off_count_towards_no_limit(tmp_path):
    avatar = Avatar(vowels("A"), is_textured=True)
    file, below = avatar.file, np.eye(3) - (0, 60, 0)
    attributes = {"POSITION": avatar.accessor(below), "TEXCOORD_0": avatar.accessor(below[:, :2])}
    targets = [{"POSITION": avatar.accessor(np.eye(3))}] * 300
    for k in range(1, 21):
        file["images"].append({"uri": f"cloth{k}.png"})
        file["textures"].append({"source": k})
        file["materials"].append({"pbrMetallicRoughness": {"baseColorTexture": {"index": k}}})
    clothes = [{"attributes": attributes, "material": k, "targets": targets} for k in range(1, 21)]
    file["meshes"].append({"primitives": clothes})
    file["nodes"].append(file["nodes"][0] | {"mesh": 1})
    file["scenes"] = [{"nodes": [0, 1]}]
    read = HeadFile.at(avatar.save(tmp_path))
    assert (len(read.head().pictures), read.warnings) == (1, [])


def test_a_heavy_head_is_simplified_and_keeps_its_shape_its_image_and_its_speech(
    tmp_path, monkeypatch
):
    monkeypatch.setattr(simplifying, "_MOST_TRIANGLES", 12_000)
    monkeypatch.setattr(simplifying, "_AIM", 9_000)
    avatar, face = Avatar(targets := vowels("A"), is_textured=True), usual_face()
    usual = head_of(avatar, tmp_path)
    heights = np.clip(0.5 - (face.points[:, 2:] - 3) / 30, 0.1, 0.9)
    rows = np.hstack([y_up(face.points), y_up(targets["A"]), 0 * heights + 0.5, heights])
    rows, triangles = trimesh.remesh.subdivide(rows, face.triangles)
    assert len(triangles) > 12_000
    avatar.file["meshes"][0]["primitives"][0] |= {
        "attributes": {
            "POSITION": avatar.accessor(rows[:, :3]),
            "TEXCOORD_0": avatar.accessor(rows[:, 6:]),
        },
        "indices": avatar.accessor(triangles.reshape(-1, 1), "<u2"),
        "targets": [{"POSITION": avatar.accessor(rows[:, 3:6])}],
    }
    head = head_of(avatar, tmp_path)
    assert 4_500 <= len(head.face.triangles) + len(head.hair.triangles) <= 12_000
    assert head.complexion == usual.complexion == "#2040f0"
    opened = (one.blended({"viseme_aa": 1.0})[:, :3] for one in (head, usual))
    assert np.ptp(next(opened), axis=0) == pytest.approx(np.ptp(next(opened), axis=0), abs=0.008)
    assert np.abs(head.targets["viseme_aa"][:, 2]).max() > 0.9 * reach_of(targets["A"])[2]


def broken(change):
    avatar = Avatar(vowels("A", "I"))
    change(avatar.file)
    return avatar.text()


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.gltf", lambda: Avatar({}).text(), "has no morph targets; `everstreet head rig`"),
        (
            "a.gltf",
            lambda: Avatar(vowels("thin", "fat")).text(),
            "opens the mouth.*it has thin, fat",
        ),
        ("a.gltf", lambda: Avatar(vowels("A")).text()[:-900], "truncated"),
        ("a.glb", lambda: head_as_glb(build_figure(Appearance()))[:-900], "the file is cut short"),
        ("a.glb", lambda: b"glTF\2\0\0\0", "the file is cut short"),
        ("a.glb", lambda: b"", "is empty"),
        (
            "a.gltf",
            lambda: broken(lambda f: f.update(extensionsRequired=["ACME_splats"])),
            "needs ACME_splats",
        ),
        (
            "a.gltf",
            lambda: broken(lambda f: f["accessors"][3].update(count=9)),
            "target 'I' does not match: it has 9 vertices",
        ),
        (
            "a.gltf",
            lambda: broken(lambda f: f["accessors"][0].update(count=10**9)),
            "more than the limit",
        ),
        (
            "a.gltf",
            lambda: broken(lambda f: f["nodes"][0].update(scale=[1e300] * 3)),
            "no number, or is past",
        ),
        ("a.obj", lambda: "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2", "4: a face should have.*cut short"),
        ("a.obj", lambda: "v 0 0 0\nv 1 0 0\n", "has no faces"),
        ("a.obj", lambda: "v 0 0 0\n" + "f 1 1 1\n" * 2_000_001, "limit of 2,000,000 triangles"),
        ("a.wrl", lambda: vrml_text(*mask()[:2])[:-90], r"\d: the file is cut short"),
        ("a.fbx", lambda: "x", "should be one of .glb"),
    ],
)
def test_what_is_wrong_with_a_head_is_named(tmp_path, name, text, cause):
    data = text()
    (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.encode())
    with pytest.raises(PackError, match=f"{name}:.*{cause}"):
        HeadFile.at(tmp_path / name).head()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize(("name", "write"), [("A.OBJ", obj_text), ("A.Wrl", vrml_text)])
def test_still_meshes_are_read_as_people_save_them(tmp_path, name, write, encoding):
    points, triangles, _ = mask()
    (tmp_path / name).write_text(write(points, triangles), encoding, newline="\r\n")
    sculpt = HeadFile.at(tmp_path / name).sculpt
    assert sculpt.points[sculpt.triangles] == pytest.approx(points[triangles], abs=1e-5)


def pack_with(make_pack, name, files):
    return PackStack([make_pack({"guide/dialogue.toml": f"heads = {json.dumps([name])}", **files})])


def test_a_pack_gives_its_guides_a_head(make_pack):
    avatar = Avatar(vowels("A"), is_textured=True).text()
    files = {"guide/Heads/Ann.gltf": avatar, "guide/Heads/skin map.png": two_colours()}
    stack = pack_with(make_pack, "heads/ann.gltf", files)
    (head,) = heads_of(stack, load_dialogue(stack))
    figure = FigureFactory((head,), visemes=10).figure(3)
    assert figure.head.pictures == figure.distant_head.pictures == head.pictures != ()
    assert heads_of(stack, load_dialogue(stack))[0] is head


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("an.gltf", "dialogue.toml:1:.*no file guide/an.gltf.*ann.gltf"),
        ("ann.vrm", "renamed .glb"),
        ("ann.gltf", "ann.gltf: has no morph targets"),
    ],
)
def test_checking_a_pack_finds_what_is_wrong_with_its_head(make_pack, name, cause):
    stack = pack_with(make_pack, name, {"guide/ann.gltf": Avatar({}).text()})
    _check_guide(stack, stack.packs[-1], mistakes := Mistakes())
    with pytest.raises(PackError, match=cause):
        mistakes.raise_any()
