"""One pack over another: dropping, copying, and files of any kind."""

import pytest

from content.files import PackError
from content.listing import IMAGE_SUFFIXES, LARGEST_ASSET_BYTES, MODEL_SUFFIXES
from content.packs import PackStack

ALONE = 'format = 1\nname = "alone"\nversion = "1"\nreplaces = ["districts"]\n'


def test_a_pack_may_drop_every_district_and_still_copy_one(make_pack):
    town = """
        [districts.far]
        like = "near"
        lot_width_m = 31
        [districts.near]
        like = "suburb"
        intensity = [0, 1]
    """
    districts = PackStack([make_pack({"pack.toml": ALONE, "a.toml": town})]).settings.districts
    near = PackStack().settings.districts["suburb"].model_copy(update={"intensity": (0, 1)})
    assert districts == {"far": near.model_copy(update={"lot_width_m": 31}), "near": near}


def test_a_copy_of_a_district_that_is_switched_off_is_seen(make_pack):
    text = '[districts.suburb]\nweight = 0\n[districts.mine]\nlike = "suburb"'
    assert PackStack([make_pack({"a.toml": text})]).settings.districts["mine"].weight == 1


def test_a_material_may_be_like_another(make_pack):
    text = '[materials.lawn]\nlike = "cobbles"\ncolour = "#ff0000"'
    materials = PackStack([make_pack({"a.toml": text})]).settings.materials
    assert materials["lawn"] == materials["cobbles"].model_copy(update={"colour": (1, 0, 0)})


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('[districts.a]\nlike = "subrub"', "there is no 'subrub'; did you mean 'suburb'"),
        ('[districts.a]\nlike = "b"\n[districts.b]\nlike = "a"', "circle: a -> b -> a"),
        ("[districts.a]\nlike = 3", "should be a name"),
    ],
)
def test_a_bad_like_is_named(make_pack, text, cause):
    with pytest.raises(PackError, match=rf"a\.toml:\d.* districts\..\.like: .*{cause}"):
        PackStack([make_pack({"a.toml": text})])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "pack.toml:4:12: replaces: drops every district"),
        ("[districts.mine", "a.toml:1:16: not valid TOML"),
        (
            'districts.a.like = "suburb"\n[materials.a]\nlike = "clapbord"\nwindows.lit = 1',
            "did you mean 'clapboard'",
        ),
    ],
)
def test_one_slip_is_one_mistake(make_pack, text, message):
    with pytest.raises(PackError) as caught:
        PackStack([make_pack({"pack.toml": ALONE, "a.toml": text})])
    (mistake,) = str(caught.value).splitlines()
    assert message in mistake


def test_images_and_models_are_layered_and_limited(make_pack):
    first = make_pack({"Art/A.PNG": b"1\r\n", "b.obj": "v 1 2 3\r\n".encode("utf-16")}, "first")
    stack = PackStack([first, second := make_pack({"art/a.png": b"2\r\n"}, "second")])
    added = set(stack.files(IMAGE_SUFFIXES + MODEL_SUFFIXES))
    assert added - set(PackStack().files(IMAGE_SUFFIXES + MODEL_SUFFIXES)) == {"art/a.png", "b.obj"}
    assert stack.read_bytes("art/a.png") == (str(second / "art/a.png"), b"2\r\n")
    assert stack.read_bytes("b.obj")[1] == b"v 1 2 3\n"
    with (second / "big.glb").open("wb") as file:
        file.truncate(LARGEST_ASSET_BYTES + 1)
    with pytest.raises(PackError, match=r"big\.glb: larger than the limit"):
        stack.read_bytes("big.glb")
