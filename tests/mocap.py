"""Motion capture files, made up and posed with none of the game's code."""

import re

import numpy as np
from scipy.spatial.transform import Rotation

ASF = """# A leg
:version 1.10
:units
  length 0.45
  angle deg
:root
  order TX TY TZ RX RY RZ
  axis XYZ
  position 0 0 0
  orientation 0 0 0
:bonedata
  begin
    id 1
    name hip
    direction 1 0 0
    length 2
    axis 0 0 0 XYZ
  end
  begin
    id 2
    name thigh
    direction 0.6 -0.8 0
    length 7
    axis 10 -30 20 XYZ
    dof rx ry rz
    limits (-160 20)
           (-70 70)
           (-60 70)
  end
  begin
    id 3
    name shin
    direction 0 -1 0
    length 7
    axis -90 0 20 XYZ
    dof rx rz
  end
:hierarchy
  begin
    root hip
    hip thigh
    thigh shin
  end
"""


def waves(frames, channels, size=60.0):
    chance, time = np.random.default_rng(0), np.arange(frames)[:, None]
    return size * np.sin(
        time * chance.uniform(0.01, 0.1, channels) + chance.uniform(0, 6, channels)
    )


def amc_text(frames=40):
    text = "#!OML:ASF leg.asf\n:FULLY-SPECIFIED\n:DEGREES\n"
    for number, row in enumerate(waves(frames, 11).round(4), start=1):
        parts = {"root": row[:6], "shin": row[6:8], "thigh": row[8:]}
        text += f"{number}\n" + "".join(f"{k} {' '.join(map(str, v))}\n" for k, v in parts.items())
    return text


def bvh_text(values, order="ZXY", frame_s=0.02):
    """A chain of 170 cm. Its root and its middle joint have six channels, and its last three."""
    turns = " ".join(f"{axis}rotation" for axis in order)
    six = f"CHANNELS 6 Xposition Yposition Zposition {turns}"
    rows = "".join(" ".join(f"{one:.5f}" for one in row) + "\n" for row in values)
    return (
        f"HIERARCHY\nROOT Hips\n{{\n OFFSET 1 2 3\n {six}\n"
        f" JOINT Chest\n {{\n  OFFSET 0 70 0\n  {six}\n"
        f"  JOINT Head\n  {{\n   OFFSET 0 70 0\n   CHANNELS 3 {turns}\n"
        "   End Site\n   {\n    OFFSET 0 30 0\n   }\n  }\n }\n}\n"
        f"MOTION\nFrames: {len(values)}\nFrame Time: {frame_s}\n{rows}"
    )


def posed_bvh(text):
    """By each joint's name, and each tip's with "/tip": its places, and its rotations."""
    head, body = re.split(r"Frame Time:\s*\S+", text)
    columns = iter(np.loadtxt(body.strip().split("\n"), ndmin=2).T)
    count, poses = len(body.strip().split("\n")), {}
    stack = [("", np.zeros((count, 3)), Rotation.identity(count))]
    for keyword, *words in filter(None, map(str.split, head.split("\n"))):
        if keyword in ("ROOT", "JOINT", "End"):
            name = words[0] if keyword != "End" else stack[-1][0] + "/tip"
        elif keyword == "OFFSET":
            offset, turn = np.tile(np.array(words, float), (count, 1)), stack[-1][2]
            stack.append((name, stack[-1][1] + turn.apply(offset), turn))
        elif keyword == "CHANNELS":
            for channel in words[1:]:
                if channel.endswith("position"):
                    offset[:, "XYZ".index(channel[0])] = next(columns)
                else:
                    turn = turn * Rotation.from_euler(
                        channel[0], next(columns)[:, None], degrees=True
                    )
            stack[-1] = name, stack[-2][1] + stack[-2][2].apply(offset), turn
        elif keyword == "}":
            name, places, turns = stack.pop()
            poses[name] = places, turns
    return poses


def posed_amc(asf, amc):
    """As `posed_bvh`, in centimetres. A bone's joint is where it starts."""
    scale, rows = 2.54 / float(re.search(r"length (\S+)", asf)[1]), {}
    for name, *words in filter(None, map(str.split, amc.split("\n"))):
        if words and name[0].isalpha():
            rows.setdefault(name, []).append(list(map(float, words)))
    root, (bonedata, hierarchy) = (
        np.array(rows["root"]),
        asf.split(":bonedata")[1].split(":hierarchy"),
    )
    ends = {"root": (scale * root[:, :3], Rotation.from_euler("xyz", root[:, 3:], degrees=True))}
    blocks = (filter(None, map(str.split, one.split("\n"))) for one in bonedata.split("begin")[1:])
    bones = {bone["name"][0]: bone for bone in ({k: v for k, *v in block} for block in blocks)}
    families, poses = (
        {k: v for k, *v in filter(None, map(str.split, hierarchy.split("\n")))},
        dict(ends),
    )
    for parent, children in families.items():
        for name in children:
            bone, (start, turn) = bones[name], ends[parent]
            if "dof" in bone:
                frame = Rotation.from_euler("xyz", np.array(bone["axis"][:3], float), degrees=True)
                own = Rotation.from_euler(
                    "".join(one[1] for one in bone["dof"]), rows[name], degrees=True
                )
                turn = turn * frame * own * frame.inv()
            along = scale * float(bone["length"][0]) * np.array(bone["direction"], float)
            poses[name], ends[name] = (start, turn), (start + turn.apply(along), turn)
            poses |= {} if name in families else {f"{name}/tip": ends[name]}
    return poses


def worst_errors(first, second):
    """The distance, and the degrees."""
    assert first.keys() == second.keys()
    return (
        max(np.linalg.norm(first[name][0] - second[name][0], axis=1).max() for name in first),
        max(
            np.degrees((first[name][1].inv() * second[name][1]).magnitude()).max() for name in first
        ),
    )
