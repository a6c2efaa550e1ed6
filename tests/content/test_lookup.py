"""Whose file a path means."""

import pytest
import soundfile
from PIL import Image

from content.design import design_of
from content.dialogue import load_dialogue
from content.overrides import overrides_in
from content.packs import PackStack
from engine.building import build
from engine.core.mesh_measures import size_m
from tests.content.assets.making import encoded

HOUSES, SUBURB = "rules/houses.cga", "rules/suburb.cga"
TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 1\nvt 0 0\nf 1/1 2/1 3/1"


def styled(district, path):
    return {"city.toml": f'districts.{district}.rules = "{path}"'}


def tower(height_m):
    return f"Lot --> extrude({height_m})"


def owners(packs, *districts):
    """Return the name of the pack that each district's rule file comes from."""
    stack = PackStack(packs)
    keys = (stack.settings.districts[name].rules for name in districts)
    return [stack.lookup.find(key)[0].name for key in keys]


def built(packs, *districts):
    stack = PackStack(packs)
    dressing = (design := design_of(stack)).dressing
    keys = (stack.settings.districts[name].rules for name in districts)
    return design, [build(dressing.rule_book, dressing.palette, key, (9, 9), "Lot") for key in keys]


def heights_m(packs, *districts):
    return [round(size_m(one.mesh)[2], 2) for one in built(packs, *districts)[1]]


@pytest.mark.parametrize("version", [1, 2])
def test_two_mods_with_one_path_each_get_their_own_file_and_imports(make_pack, version):
    house = 'import kit: "Kit.cga"\nLot --> kit.Lot'
    packs = [
        make_pack(
            styled(district, "Rules\\\\Houses.cga") | {HOUSES: house, "rules/kit.cga": tower(size)},
            district,
            format=version,
        )
        for district, size in (("downtown", 5), ("suburb", 8))
    ]
    assert heights_m(packs, "downtown", "suburb") == [5, 8]
    assert heights_m(packs[::-1], "downtown", "suburb") == [5, 8]
    assert overrides_in(PackStack(packs)) == []


def test_a_copy_of_a_district_keeps_the_originals_file(make_pack):
    red = make_pack(styled("downtown", HOUSES) | {HOUSES: tower(5)}, "red")
    copy = {"more.toml": 'districts.uptown.like = "downtown"', HOUSES: tower(8)}
    blue = make_pack(styled("suburb", HOUSES) | copy, "blue")
    assert owners([red, blue], "uptown", "suburb") == ["red", "blue"]


@pytest.mark.parametrize(
    ("keys", "files", "owner"),
    [
        ({"format": 1}, {}, "mod"),
        ({"format": 2}, {}, "mod"),
        ({"format": 2}, {"a.toml": f'# Like "{SUBURB}"', "b.cga": f'// "{SUBURB}"'}, "mod"),
        ({"format": 2}, {"rules/downtown.cga": 'import low: "suburb.cga"'}, "mod"),
        ({"format": 1}, styled("downtown", SUBURB), "mod"),
        ({"format": 2}, styled("downtown", SUBURB), "metropolis"),
        ({"format": 2, "replaces": [SUBURB]}, styled("downtown", SUBURB), "mod"),
        ({"format": 2, "replaces": ["Rules/*"]}, styled("downtown", SUBURB), "mod"),
    ],
)
def test_when_a_file_replaces_the_default_packs(make_pack, keys, files, owner):
    mod = make_pack(files | {SUBURB: tower(5)}, "mod", **keys)
    assert owners([mod], "suburb") == [owner]
    listed = [item for one in overrides_in(PackStack([mod])) for item in one.items]
    assert (SUBURB in listed) == (owner == "mod")


@pytest.mark.parametrize(
    ("keys", "files", "owner"),
    [
        ({}, {}, "patch"),
        ({"format": 2}, {}, "red"),
        ({"format": 2, "depends": ["red"]}, {}, "patch"),
        ({}, styled("suburb", HOUSES), "red"),
        ({}, {SUBURB: 'import own: "houses.cga"'}, "red"),
        ({"replaces": [HOUSES]}, styled("suburb", HOUSES), "patch"),
        ({"depends": ["red"], "format": 1}, styled("suburb", HOUSES), "patch"),
        ({"depends": ["red"], "format": 2}, styled("suburb", HOUSES), "red"),
    ],
)
def test_when_a_file_replaces_another_mods(make_pack, keys, files, owner):
    red = make_pack(styled("downtown", HOUSES) | {HOUSES: tower(5)}, "red")
    patch = make_pack(files | {HOUSES: tower(8)}, "patch", **keys)
    assert owners([red, patch], "downtown") == [owner]


def test_replacing_the_default_packs_file_leaves_another_mods_namesake(make_pack):
    red = make_pack(styled("downtown", SUBURB) | {SUBURB: tower(5)}, "red", format=2)
    blue = make_pack({SUBURB: tower(8)}, "blue")
    for packs in [red, blue], [blue, red]:
        assert owners(packs, "downtown", "suburb") == ["red", "blue"]


def test_a_file_that_a_mod_lacks_comes_from_a_pack_that_it_was_made_for(make_pack):
    kits = [
        make_pack(styled(name, HOUSES) | {HOUSES: tower(5)}, name) for name in ("midtown", "suburb")
    ]
    user = make_pack(styled("downtown", HOUSES), "user", depends=["midtown"])
    stranger = make_pack(styled("industry", HOUSES), "stranger")
    assert owners([*kits, user, stranger], "downtown", "industry") == ["midtown", "suburb"]


@pytest.mark.parametrize(
    "files",
    [
        {HOUSES: f'{tower(3)} texture("wall_1.png")'},
        {HOUSES: f'const n = 1\n{tower(3)} texture("wall_" + n + ".png")'},
        {HOUSES: f'{tower(3)} texture(fileRandom("wall*.png"))'},
        {
            HOUSES: f'{tower(3)} texture("NAME")',
            "m.toml": 'materials.NAME.image = "assets/wall_1.png"',
        },
        {
            HOUSES: f'{tower(3)} i("box.obj")',
            "assets/box.obj": f"mtllib box.mtl\nusemtl a\n{TRIANGLE}",
            "assets/box.mtl": "newmtl a\nmap_Kd -s 1 1 1 wall_1.png",
        },
    ],
    ids=["named", "put together", "searched for", "of a material", "of a model"],
)
def test_two_mods_each_get_their_own_image(make_pack, files):
    def mod(district, colour):
        own = {path: text.replace("NAME", colour) for path, text in files.items()}
        image = {"assets/wall_1.png": encoded(Image.new("RGB", (4, 4), colour))}
        return make_pack(own | image | styled(district, HOUSES), colour)

    stack = PackStack([mod("downtown", "red"), mod("suburb", "blue")])
    assert design_of(stack).dressing.rule_book.warnings == []
    images = {stack.lookup.find(key)[0].name for key in stack.used if key.endswith("wall_1.png")}
    assert images == {"red", "blue"}


def test_two_mods_each_get_their_own_script(make_pack):
    packs = [
        make_pack(
            {
                "guide/dialogue.toml": f'nodes.{node}.script = "line.smil"',
                "guide/line.smil": f"<speech>{node}</speech>",
            },
            node,
        )
        for node in ("hello", "goodbye")
    ]
    nodes = load_dialogue(PackStack(packs), is_strict=True).graph.nodes
    assert [nodes[name].steps[0].script.text for name in ("hello", "goodbye")] == [
        "hello",
        "goodbye",
    ]


def test_two_mods_each_get_their_own_recording(make_pack):
    packs = [
        make_pack(
            {
                "guide/dialogue.toml": f'nodes.{node}.script = "{node}.smil"',
                f"guide/{node}.smil": '<speech file="line.wav">Hm.</speech>',
            },
            node,
        )
        for node in ("hello", "goodbye")
    ]
    for seconds, pack in enumerate(packs, start=1):
        soundfile.write(pack / "guide/line.wav", [0.1] * 8000 * seconds, 8000)
    dialogue = load_dialogue(PackStack(packs), is_strict=True)
    files = (dialogue.graph.nodes[name].steps[0].script.file for name in ("hello", "goodbye"))
    assert [dialogue.recording(file).duration_s for file in files] == [1, 2]
