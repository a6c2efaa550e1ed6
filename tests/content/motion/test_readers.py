"""BVH, ASF and AMC, as people save them and as they break."""

import numpy as np
import pytest

from content.files import PackError
from content.motion.amc import read_amc
from content.motion.bvh import read_bvh
from engine.motion.kinematics import angles_of, frame_of, poses_of
from tests.mocap import ASF, amc_text, bvh_text, waves

BVH, AMC = bvh_text(waves(5, 15)), amc_text(5)
HABITS = {
    "marked": lambda text: text.encode("utf-8-sig"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "old mac": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "lower case": lambda text: text.lower().encode(),
    "upper case": lambda text: text.upper().encode(),
    "airy": lambda text: text.replace("\n", " \n\n").encode(),
    "decimal commas": lambda text: text.replace(".", ",").encode(),
    "braces on the line": lambda text: (
        text.replace("\n{", "{").replace("\n {", " {").strip().encode()
    ),
}


def read(folder, save=str.encode, **texts):
    for suffix, text in ({"asf": ASF, "amc": AMC} | texts).items():
        (folder / f"a.{suffix}").write_bytes(save(text))
    return read_bvh(folder / "a.bvh") if "bvh" in texts else read_amc(folder / "a.amc")


def points_of(clip):
    return poses_of(clip.skeleton, clip.values).points_cm


@pytest.mark.parametrize("habit", HABITS)
@pytest.mark.parametrize("texts", [{"bvh": BVH}, {}], ids=["bvh", "amc"])
def test_files_read_the_same_however_they_are_saved(tmp_path, texts, habit):
    clean, saved = read(tmp_path, **texts), read(tmp_path, HABITS[habit], **texts)
    assert (points_of(saved) == points_of(clean)).all()
    assert saved.frame_s == clean.frame_s


@pytest.mark.parametrize("stated", [0, 4, 6, 999999])
def test_the_frames_that_are_there_count_and_not_the_number_stated(tmp_path, caplog, stated):
    clean = read(tmp_path, bvh=BVH)
    assert not caplog.text
    clip = read(tmp_path, bvh=BVH.replace("Frames: 5", f"Frames: {stated}"))
    assert np.array_equal(clip.values, clean.values)
    assert f"a.bvh:22: says that it has {stated} frames, and has 5" in caplog.text


def test_an_amc_in_radians_says_so(tmp_path):
    texts = (
        f"{unit}\n1\nroot 0 0 0 0 0 {turn}\nthigh 0 0 0\nshin 0 0"
        for unit, turn in ((":DEGREES", 90), (":RADIANS", np.pi / 2))
    )
    for text in texts:
        assert points_of(read(tmp_path, amc=text))[0, 2] == pytest.approx([0, 2 * 2.54 / 0.45, 0])


@pytest.mark.parametrize("degrees", [(10, 20, 30), (40, 90, -70), (170, -90, 5)])
def test_angles_are_found_even_where_two_axes_line_up(degrees):
    assert frame_of(angles_of(frame_of(degrees))) == pytest.approx(frame_of(degrees))


@pytest.mark.parametrize(
    ("suffix", "text", "cause"),
    [
        ("bvh", "", " is empty"),
        ("bvh", BVH[:200], r"\d+: .*(cut short|expected)"),
        ("bvh", BVH[: BVH.index("Frames")], "cut short, before 'Frames:'"),
        ("bvh", BVH[:-30], "28: frame 5 should have 15 values, and has 12; the file is cut short"),
        ("bvh", BVH[: BVH.index("0.02\n") + 5], "23: has no frames"),
        ("bvh", BVH + "0\n" * 72_000, "limit of 72,000 frames"),
        ("bvh", BVH.replace("0.02\n", "0\n"), "23: a frame should take 0.001 to 5 s"),
        ("bvh", BVH.rpartition(" ")[0] + " NaN", "28: 'NaN' is not a number"),
        ("bvh", BVH.rpartition(" ")[0] + " 1e99", "28: 1e99 is past the limit"),
        ("bvh", BVH.replace("Yrotation", "Wrotation"), "5: expected another channel.*Wrotation"),
        (
            "bvh",
            "HIERARCHY\nROOT a { OFFSET 0 0 0\n" + "JOINT a { OFFSET 0 0 0\n" * 999,
            "256 joints",
        ),
        ("amc", AMC.replace("shin", "shim"), "6: the skeleton has no joint 'shim'.*shin"),
        ("amc", AMC[: AMC.rindex("thigh")], "20: frame 5 has no values for thigh; the file is cut"),
        ("amc", AMC[:-9], "23: thigh should have 3 values, and has 2; is the file cut short"),
        ("amc", AMC.replace("\n3\n", "\n4\n"), "12: frame 4 follows frame 2"),
        ("amc", AMC.rpartition(" ")[0] + " nan", "23: 'nan' is not a number"),
        ("amc", ":DEGREES", " has no frames"),
        ("asf", ASF[:-12], "the file is cut short"),
        ("asf", ASF.replace("thigh shin", "thigh chin"), "42: there is no bone 'chin'"),
        ("asf", ASF.replace("hip thigh", "shin thigh"), "does not join thigh to the root"),
        ("asf", ASF.replace("thigh shin", "thigh shin hip"), "has a parent already"),
        ("asf", ASF.replace("dof rx rz", "dof rx l"), "'l' is not supported"),
        ("asf", ASF.replace("length 2\n", "\n"), "12: the bone that begins here has no length"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_wrong_is_named_with_its_line(tmp_path, suffix, text, cause):
    with pytest.raises(PackError, match=f"a.{suffix}:.*{cause}"):
        read(tmp_path, **{suffix: text})
