"""`head reduce`."""

import json

import numpy as np
import pytest

from content.heads.reading import HeadFile
from engine.core.performing import EXPRESSIONS, VISEMES
from tests.heads import Avatar, mask, obj_text, vowels, vrml_text
from tests.models import validator_complaints
from tests.support import shared_path

POINTS, TRIANGLES, _ = mask()
IS_LOW = (POINTS[:, 2] < -5)[:, None]


def reduce(everstreet, *arguments):
    status, out, errors = everstreet("head", "reduce", *arguments, "--json")
    assert status == 0, errors
    return json.loads(out)


def write_folder(folder, drops, write=obj_text, suffix=".obj"):
    folder.mkdir()
    for name, drop in drops.items():
        (folder / f"{name}{suffix}").write_text(write(POINTS - IS_LOW * (0, 0, drop), TRIANGLES))


def test_the_games_head_loses_visemes_and_keeps_its_expressions(everstreet, tmp_path):
    everstreet("head", "export", "all.glb")
    result = reduce(everstreet, "all.glb", "few.glb", "--keep=6", "--keep-lips")
    assert sorted(name for group in result["groups"] for name in group) == sorted(
        f"viseme_{one}" for one in VISEMES
    )
    assert (len(result["groups"]), ["viseme_PP"] in result["groups"]) == (6, True)
    sizes = [(tmp_path / name).stat().st_size for name in ("all.glb", "few.glb")]
    assert [result["bytes_before"], result["bytes_after"]] == sizes > [sizes[1]] * 2
    assert validator_complaints("all.glb") == validator_complaints("few.glb") == []
    again = reduce(everstreet, "few.glb", "fewer.glb", "--keep=3")
    head = HeadFile.at(tmp_path / "fewer.glb").head()
    assert (len(again["groups"]), sum("viseme" in name for name in head.targets)) == (3, 3)
    assert {*EXPRESSIONS, *(f"viseme_{one}" for one in VISEMES)} <= {*head.targets, *head.stand_ins}


@pytest.mark.parametrize(("write", "suffix"), [(obj_text, ".OBJ"), (vrml_text, ".wrl")])
def test_a_folders_meshes_become_their_means_by_frequency(everstreet, tmp_path, write, suffix):
    write_folder(tmp_path / "keys", {"neutral": 0, "ajar": 1, "open": 5, "wide": 6}, write, suffix)
    (tmp_path / "often.json").write_text(
        '{"neutral": 3, "Ajar": 1, "open": 2, "wide": 2}', "utf-16"
    )
    result = reduce(everstreet, "keys", "out.glb", "--keep=2", "--frequencies=often.json")
    assert result["groups"] == [["ajar", "neutral"], ["open", "wide"]]
    assert result["error"] == pytest.approx(np.sqrt(IS_LOW.mean() * (0.75 + 1) / 8), rel=1e-4)
    targets = HeadFile.at(tmp_path / "out.glb").sculpt.targets
    assert [one[:, 2].min() for one in targets.values()] == pytest.approx([-0.25, -5.5], rel=1e-4)


def test_given_weights_decide_which_vertices_matter(everstreet, tmp_path):
    write_folder(tmp_path / "keys", {"a1": 0, "a2": 1})
    (tmp_path / "keys" / "a3.obj").write_text(obj_text(POINTS + ~IS_LOW * (0, 9, 0), TRIANGLES))
    np.savetxt(tmp_path / "chin.txt", IS_LOW)
    results = [
        reduce(everstreet, "keys", "out.glb", "--keep=2", f"--weights={one}")
        for one in ("area", "chin.txt")
    ]
    assert [one["groups"] for one in results] == [[["a1", "a2"], ["a3"]], [["a1", "a3"], ["a2"]]]


@pytest.mark.parametrize(
    ("text", "alone"), [("Ah, Ma, far car, ah.", "aa"), ("Ooh, two new shoes, ooh.", "U")]
)
def test_what_a_text_says_often_is_kept_as_it_is(everstreet, tmp_path, text, alone):
    write_folder(tmp_path / "keys", {"U": 0, "aa": 1})
    (tmp_path / "lines.txt").write_text(text)
    reduce(everstreet, "keys", "out.glb", "--keep=1", "--text=lines.txt")
    sculpt = HeadFile.at(tmp_path / "out.glb").sculpt
    drop = POINTS[0, 2] - (sculpt.points + sculpt.targets["aa"])[:, 2].min()
    assert drop == pytest.approx({"U": 0, "aa": 1}[alone], abs=0.1)


def test_images_animations_and_vrm_names_follow_the_merge(everstreet, tmp_path):
    avatar = Avatar(vowels("x0", "x1", "x2", "x3"), is_sparse=True, is_textured=True)
    sampler = {
        "input": avatar.accessor([[0.0]]),
        "output": avatar.accessor([[0.1], [0.2], [0.3], [0.4]]),
    }
    channel = {"sampler": 0, "target": {"node": 0, "path": "weights"}}
    avatar.file["animations"] = [{"samplers": [sampler], "channels": [channel]}]
    preset = {"aa": {"morphTargetBinds": [{"node": 0, "index": 3, "weight": 1}]}}
    avatar.file |= {
        "extensions": {"VRMC_vrm": {"expressions": {"preset": preset}}},
        "extensionsUsed": ["VRMC_vrm"],
    }
    (tmp_path / "far").mkdir()
    result = reduce(everstreet, avatar.save(tmp_path), "far/out.glb", "--keep=3")
    assert result["groups"] == [["x0", "x3"], ["x1"], ["x2"]]
    assert validator_complaints("far/out.glb") == []
    file = HeadFile.at(tmp_path / "far" / "out.glb")
    assert (len(file.sculpt.pictures), file.sculpt.mixes["aa"]) == (1, {"x0": 1})
    weights = file.gltf.array(file.gltf.document.animations[0].samplers[0].output, 1)
    assert weights.ravel() == pytest.approx([0.5, 0.2, 0.3])


def test_khronos_morphing_cube_stays_valid(everstreet):
    cube = shared_path("data/heads/khronos/AnimatedMorphCube.gltf")
    assert len(reduce(everstreet, cube, "out.glb", "--keep=1")["groups"][0]) == 2
    assert validator_complaints("out.glb") == []


def test_a_heuristic_says_that_it_is_one(everstreet, tmp_path):
    everstreet("head", "export", "all.glb")
    assert (
        "by a heuristic"
        in everstreet("head", "reduce", "all.glb", "out.glb", "--keep=9", "--all")[1]
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("avatar.gltf out.glb --keep=3", "--keep: should be from 1 to 2, not 3"),
        ("avatar.gltf out.glb --keep=1 --keep-lips", "has no key mesh named viseme_PP"),
        ("avatar.gltf out.glb --keep=1 --weights=aera", "uniform, area or a file"),
        ("avatar.gltf out.glb --keep=1 --weights=few.json", "weights, one a vertex, and has 2"),
        ("avatar.gltf out.glb --keep=1 --frequencies=few.json", "has no frequency for I"),
        ("still.gltf out.glb --keep=1", "still.gltf: has no morph targets"),
        ("fewer out.glb --keep=1", "b.obj: the meshes do not match: it has 2,746 vertices"),
        ("shuffled out.glb --keep=1", "do not match: its vertices are in another order"),
        ("nothing.glb out.glb --keep=1", "nothing.glb: there is no such file"),
        ("old.glb old.glb --keep=1", "is also the input"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(everstreet, tmp_path, arguments, cause):
    Avatar(vowels("A", "I")).save(tmp_path)
    files = {"still.gltf": Avatar({}).text(), "few.json": '{"aa": 1}', "old.glb": "mine"}
    files["fewer/b.obj"] = obj_text(np.vstack([POINTS, POINTS[:1]]), TRIANGLES)
    files["shuffled/b.obj"] = obj_text(np.roll(POINTS, 99, axis=0), (TRIANGLES + 99) % len(POINTS))
    for folder in ("fewer", "shuffled"):
        write_folder(tmp_path / folder, {"a": 0})
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    status, _, errors = everstreet("head", "reduce", *arguments.split())
    assert (status, cause in errors, (tmp_path / "out.glb").exists()) == (2, True, False), errors
