import codecs
import json
import random

import numpy as np
import pytest
import trimesh
from trimesh.visual.material import PBRMaterial

from content.assets.faces import MAX_FACES
from tests.content.assets.making import (
    SQUARE_BIN,
    SQUARE_FACE,
    SQUARE_OBJ,
    area_vector,
    data_uri,
    encoded,
    library,
    quarters,
    showing,
    square_gltf,
)

PNG = encoded(quarters())
SQUARE = SQUARE_OBJ + SQUARE_FACE
CORNERS = {(0, 0, 0): (0, 0), (2, 0, 0): (1, 0), (2, 3, 0): (1, 1), (0, 3, 0): (0, 1)}
SQUARES = {
    "plain.obj": SQUARE,
    "backwards.obj": SQUARE_OBJ + "f -4/-4/1 -3/-3/1 \\\n -2/-2/1\t-1/-1/1 # end",
    "commas.obj": SQUARE.replace("3 0", "3,0 0").upper(),
    "windows.obj": codecs.BOM_UTF16_LE + SQUARE.replace("\n", "\r\n").encode("utf-16-le"),
    "old mac.obj": f"# façade\n{SQUARE}".replace("\n", "\r").encode("cp1252"),
    "whole.gltf": codecs.BOM_UTF8 + square_gltf().encode(),
    "parted.gltf": square_gltf(buffers=[{"uri": "the%20points.bin"}]),
}


@pytest.fixture
def read(make_pack):
    """The faces of the first file, and the library."""

    def read(files):
        found = library(make_pack(files))
        return found.model(next(iter(files))), found

    return read


@pytest.mark.parametrize("name", SQUARES)
def test_a_model_is_the_same_however_it_was_saved(read, name):
    faces, _ = read({name: SQUARES[name], "The Points.BIN": SQUARE_BIN})
    corners = {point: uv for face in faces for point, uv in zip(face.points, face.uvs, strict=True)}
    assert (corners, area_vector(faces)) == (CORNERS, [0, 0, 6])


@pytest.mark.parametrize("kind", ["obj", "glb"])
def test_a_scene_from_another_program_has_every_face_in_place(read, kind):
    scene, ball = trimesh.Scene(), trimesh.creation.icosphere(1)
    outer = trimesh.transformations.rotation_matrix(0.7, (1, 2, 3), (4, 0, 1))
    scene.add_geometry(ball, node_name="outer", transform=outer)
    mirror = np.diag([-1.0, 2, 3, 1])
    scene.add_geometry(trimesh.creation.box(), parent_node_name="outer", transform=mirror)
    faces, _ = read({f"a.{kind}": scene.export(file_type=kind)})
    corners = np.array([face.points for face in faces])
    found, expected = trimesh.Trimesh(**trimesh.triangles.to_kwargs(corners)), scene.to_mesh()
    assert np.allclose(found.bounds, expected.bounds, atol=1e-5)
    assert (len(faces), found.volume) == (100 - 8, pytest.approx(ball.volume + 6))


def test_a_node_is_scaled_then_turned_then_moved(read):
    quarter_turn = [0, 0.5**0.5, 0, 0.5**0.5]
    node = {"mesh": 0, "scale": [2, 1, 1], "rotation": quarter_turn, "translation": [10, 0, 0]}
    faces, _ = read({"a.gltf": square_gltf(nodes=[node])})
    points = np.concatenate([face.points for face in faces])
    assert np.allclose([points.min(axis=0), points.max(axis=0)], [(10, 0, -4), (10, 3, 0)])
    assert np.allclose(area_vector(faces), (12, 0, 0))


def test_a_concave_face_becomes_convex_pieces_and_a_flat_one_nothing(read):
    ring = "".join(f"v {x} {y} 0\n" for x, y in ((2, 1), (1, 1), (1, 2), (0, 2), (0, 0), (2, 0)))
    faces, _ = read({"a.obj": f"{ring}f 1 2 3 4 5 6\nf 1 2 2\nl 1 2\n"})
    assert area_vector(faces) == [0, 0, 3]
    assert all(len(face.points) == 3 and area_vector([face])[2] > 0 for face in faces)


def test_an_obj_has_the_colours_and_images_of_its_mtl(read):
    uses = "".join(f"usemtl {name}\n{SQUARE_FACE}" for name in ("red paint", "wall", "lost"))
    faces, found = read(
        {
            "assets/a.obj": f"mtllib My Looks.mtl\n{SQUARE_OBJ}{uses}",
            "assets/my looks.mtl": "newmtl red paint\nKd 1 0 0\n"
            "newmtl wall\nKd 0 0 0\nmap_Kd -s 2 3 C:\\Users\\Me\\Old Wall.PNG\n"
            "newmtl lost\nKd 0 0 1\nmap_Kd gone.png\n",
            "assets/maps/old wall.png": PNG,
        }
    )
    wall = found.image("assets/maps/old wall.png")
    assert [face[2:4] for face in faces] == [((1, 0, 0), -1), (None, wall), ((0, 0, 1), -1)]
    assert faces[1].uvs[2] == (2, 3)
    (warning,) = found.rule_book.warnings
    assert warning.endswith("a.obj: there is no file gone.png in the pack")


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({}, "there is no file a.mtl"),
        ({"a.mtl": ""}, "line 2: its MTL files have no 'b'"),
        ({"a.mtl": "newmtl c\nKd red"}, "a.mtl:2: expected a number"),
    ],
)
def test_an_obj_without_its_materials_is_plain_with_one_warning(read, files, cause):
    faces, found = read({"a.obj": f"mtllib a.mtl\nusemtl b\nusemtl d\n{SQUARE}", **files})
    (warning,) = found.rule_book.warnings
    assert (faces[0].colour, cause in warning) == (None, True)


@pytest.mark.parametrize("uri", ["maps/a.png", data_uri(PNG)], ids=["beside", "within"])
def test_a_gltf_has_its_image(read, uri):
    faces, found = read({"a.gltf": square_gltf(**showing(uri)), "maps/a.png": PNG})
    assert found.surfaces[faces[0].material].picture.image.convert("RGB") == quarters()


def test_a_gltf_colour_is_an_amount_of_light(read):
    material = {"pbrMetallicRoughness": {"baseColorFactor": [0.2159, 1, 0, 1]}}
    faces, _ = read({"a.gltf": square_gltf(materials=[material])})
    assert faces[0].colour == (128 / 255, 1, 0)


def test_a_gltf_may_be_sparse_and_quantised_and_coloured_by_vertex(read):
    data = bytes([1, 2, 3, 0, 2, 0, 0, 2, 3, 0, 0, 3, 0, 0, 0, 0, *[255, 55, 0] * 4])
    sparse = {
        "count": 3,
        "indices": {"bufferView": 0, "componentType": 5121},
        "values": {"bufferView": 0, "byteOffset": 4},
    }
    triples = {"componentType": 5121, "count": 4, "type": "VEC3"}
    colours = {"bufferView": 0, "byteOffset": 16, "normalized": True}
    fan = square_gltf(
        meshes=[{"primitives": [{"attributes": {"POSITION": 0, "COLOR_0": 1}, "mode": 6}]}],
        accessors=[triples | {"sparse": sparse}, triples | colours],
        bufferViews=[{"buffer": 0, "byteLength": len(data)}],
        buffers=[{"uri": data_uri(data)}],
    )
    faces, _ = read({"a.gltf": fan})
    assert area_vector(faces) == [0, 0, 6]
    assert {face.colour for face in faces} == {(1, 128 / 255, 0)}


def test_a_gltf_image_is_scaled_then_turned_then_moved(read):
    changes = showing(data_uri(PNG))
    transform = {"scale": [2, 3], "rotation": np.pi / 2, "offset": [0.5, 0.25]}
    use = changes["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"]
    use["extensions"] = {"KHR_texture_transform": transform}
    faces, _ = read({"a.gltf": square_gltf(**changes)})
    # The second corner is (1, 1), with v down: (2, 3), then (3, -2), then (3.5, -1.75).
    assert faces[0].uvs[1] == pytest.approx((3.5, 2.75))


def test_an_obj_may_be_coloured_by_vertex(read):
    faces, _ = read({"a.obj": "v 0 0 0 1 0 0\nv 1 0 0 1 0 0\nv 0 1 0 1 0 0.75\nf 1 2 3"})
    assert faces[0].colour == (1, 0, 0.25)


def area(faces):
    return sum(np.linalg.norm(area_vector([face])) for face in faces)


def test_specular_glossiness_gives_its_colour_and_its_image(read):
    glossy = {"diffuseFactor": [1, 0, 0, 1], "diffuseTexture": {"index": 0}}
    materials = [{"extensions": {"KHR_materials_pbrSpecularGlossiness": glossy}}]
    faces, found = read(
        {"a.gltf": square_gltf(**showing(data_uri(PNG)) | {"materials": materials})}
    )
    assert found.surfaces[faces[0].material].picture.image.convert("RGB") == quarters()
    assert (faces[0].colour, found.rule_book.warnings) == ((1, 0, 0), [])


def test_a_two_sided_sheet_gets_a_back(read):
    faces, _ = read({"a.gltf": square_gltf(materials=[{"doubleSided": True}])})
    assert (area(faces), area_vector(faces)) == (12, [0, 0, 0])


@pytest.mark.parametrize(("is_inside_out", "count"), [(False, 12), (True, 24)])
def test_a_two_sided_solid_needs_no_backs_unless_it_is_inside_out(read, is_inside_out, count):
    box = trimesh.creation.box()
    box.faces = box.faces[:, :: -1 if is_inside_out else 1]
    box.visual = trimesh.visual.TextureVisuals(material=PBRMaterial(doubleSided=True))
    assert len(read({"a.glb": box.export(file_type="glb")})[0]) == count


@pytest.mark.parametrize(
    ("material", "alpha", "seen"),
    [
        ({"alphaMode": "BLEND"}, 0.0, 0),
        ({"alphaMode": "BLEND"}, 0.8, 6),
        ({}, 0.0, 6),
        ({"alphaMode": "MASK", "alphaCutoff": 0.9}, 0.8, 0),
        ({"alphaMode": "MASK", "alphaCutoff": 0.1}, 0.2, 6),
    ],
)
def test_a_gltf_is_seen_if_it_is_opaque_enough(read, material, alpha, seen):
    colour = {"pbrMetallicRoughness": {"baseColorFactor": [1, 1, 1, alpha]}}
    assert area(read({"a.gltf": square_gltf(materials=[material | colour])})[0]) == seen


@pytest.mark.parametrize(("cutoff", "has_holes"), [(0.2, False), (0.5, True)])
def test_a_mask_cuts_its_image_where_it_says(read, cutoff, has_holes):
    (image := quarters()).putalpha(80)
    changes = showing(data_uri(encoded(image)))
    changes["materials"][0] |= {"alphaMode": "MASK", "alphaCutoff": cutoff}
    faces, found = read({"a.gltf": square_gltf(**changes)})
    assert found.surfaces[faces[0].material].picture.has_holes == has_holes


@pytest.mark.parametrize(
    ("lines", "seen"), [("d 0", 0), ("Tr 1", 0), ("Tr 1\nd 1", 6), ("d 1\nTr 1", 6)]
)
def test_an_obj_is_seen_if_it_is_opaque_enough(read, lines, seen):
    files = {"a.obj": f"mtllib a.mtl\nusemtl b\n{SQUARE}", "a.mtl": f"newmtl b\n{lines}"}
    assert area(read(files)[0]) == seen


def with_rows(rows, attributes=(), **changes):
    """The square, with further accessors from number 2 on."""
    document = json.loads(square_gltf(**changes))
    for one in (np.array(one, "f4") for one in rows):
        kind = "MAT4" if one.shape[1] == 16 else f"VEC{one.shape[1]}"
        view = len(document["buffers"])
        document["buffers"].append({"uri": data_uri(one.tobytes())})
        document["bufferViews"].append({"buffer": view, "byteLength": one.nbytes})
        document["accessors"].append(
            {"bufferView": view, "componentType": 5126, "count": len(one), "type": kind}
        )
    document["meshes"][0]["primitives"][0]["attributes"].update(attributes)
    return json.dumps(document)


def test_a_skinned_mesh_goes_by_its_joints_and_not_by_its_node(read):
    text = with_rows(
        [[[0, 1, 0, 0]] * 4, [[1, 0, 0, 0]] * 2 + [[0.5, 0.5, 0, 0]] * 2, [np.eye(4).ravel()] * 2],
        {"JOINTS_0": 2, "WEIGHTS_0": 3},
        nodes=[{"mesh": 0, "skin": 0, "scale": [9, 9, 9]}, {}, {"translation": [0, 4, 0]}],
        scenes=[{"nodes": [0, 1, 2]}],
        skins=[{"joints": [1, 2], "inverseBindMatrices": 4}],
    )
    assert area_vector(read({"a.gltf": text})[0]) == [0, 0, 10]


def test_a_node_may_have_instances(read):
    instancing = {"EXT_mesh_gpu_instancing": {"attributes": {"SCALE": 2}}}
    text = with_rows([[[1, 1, 1], [2, 2, 2]]], nodes=[{"mesh": 0, "extensions": instancing}])
    assert area(read({"a.gltf": text})[0]) == 6 + 24


@pytest.mark.parametrize(
    "use", [{"texCoord": 1}, {"extensions": {"KHR_texture_transform": {"texCoord": 1}}}]
)
def test_an_image_may_use_the_second_set_of_coordinates(read, use):
    changes = showing(data_uri(PNG))
    changes["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"] |= use
    faces, _ = read({"a.gltf": with_rows([[[0.25, 0.25]] * 4], {"TEXCOORD_1": 2}, **changes)})
    assert set(faces[0].uvs) == {(0.25, 0.75)}


KTX2 = {"textures": [{"extensions": {"KHR_texture_basisu": {"source": 0}}}]}


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"a.gltf": square_gltf(materials=[{"emissiveFactor": [1, 0, 0]}])}, "without its glow"),
        ({"a.gltf": square_gltf(animations=[{}])}, "without its animations"),
        ({"a.gltf": square_gltf(**showing("a.ktx2") | KTX2)}, "an image is in KTX2"),
        ({"a.obj": f"{SQUARE}l 1 2"}, "without its lines"),
    ],
)
def test_what_is_not_shown_is_named(read, files, cause):
    (warning,) = read(files)[1].rule_book.warnings
    assert cause in warning


@pytest.mark.parametrize(
    "files",
    [
        {"a.obj": f"mtllib m.mtl\nusemtl b\n{SQUARE}", "m.mtl": "newmtl b\nd .25"},
        {"a.obj": f"mtllib m.mtl\nusemtl b\n{SQUARE}", "m.mtl": "newmtl b\nTr .75"},
        {
            "a.gltf": square_gltf(
                materials=[
                    {
                        "alphaMode": "BLEND",
                        "pbrMetallicRoughness": {"baseColorFactor": [1, 1, 1, 0.25]},
                    }
                ]
            )
        },
    ],
)
def test_a_model_keeps_its_opacity(read, files):
    faces, found = read(files)
    assert ({face.opacity for face in faces}, found.rule_book.warnings) == ({0.25}, [])


@pytest.mark.parametrize(
    ("lines", "is_smooth"),
    [
        ("f 1 2 3", False),
        ("s 1\nf 1 2 3", True),
        ("vn 0 0 1\nvn 0 .6 .8\nf 1//1 2//1 3//-1", True),
        ("vn 0 0 1\nvn 0 0 1\ns 1\nf 1//1 2//1 3//2", False),
    ],
)
def test_an_obj_face_is_smooth_if_its_normals_differ(read, lines, is_smooth):
    assert [face.is_smooth for face in read({"a.obj": SQUARE_OBJ + lines})[0]] == [is_smooth]


def test_a_model_reads_nothing_outside_its_pack(read, tmp_path):
    (tmp_path / "a.png").write_bytes(PNG)
    for uri in ("../a.png", str(tmp_path / "a.png"), (tmp_path / "a.png").as_uri()):
        faces, found = read({"a.gltf": square_gltf(**showing(uri))})
        assert (faces[0].material, "there is no file" in found.rule_book.warnings[0]) == (-1, True)


def accessors(**changes):
    return [one | changes for one in json.loads(square_gltf())["accessors"]]


BAD = {
    "obj:2: expected 3 numbers": "v 0 0 0\nv 1 nan 0",
    "obj:9: there is no vertex '5'; there are 4 so far": SQUARE_OBJ + "f 1 2 5",
    "obj: has no faces": "",
    "obj: has more than the limit of 20,000 faces": SQUARE_OBJ + SQUARE_FACE * (MAX_FACES + 1),
    "obj: has more than the limit of 400,000 lines": "v 0 0 0\n" * 400_001,
    "obj:9: a face has more than the limit of 1,000 corners": SQUARE_OBJ + "f" + " 1" * 1001,
    "obj:129: has more than the limit of 120,000": SQUARE_OBJ + f"f{' 1' * 1000}\n" * 200,
    "obj: larger than the limit of": " " * (17 << 20),
    "gltf: not glTF 2.0": square_gltf(asset={"version": "1.0"}),
    "gltf: needs ACME_splats": square_gltf(extensionsRequired=["ACME_splats"]),
    "gltf: node 0 is in the scene twice": square_gltf(nodes=[{"children": [0]}]),
    "gltf: has more than the limit of 4,000 nodes": square_gltf(nodes=[{"children": [0] * 4000}]),
    "gltf: there is no mesh 3": square_gltf(nodes=[{"mesh": 3}]),
    "gltf: there is no file b.bin": square_gltf(buffers=[{"uri": "b.bin"}]),
    "gltf: an accessor runs past the end": square_gltf(accessors=accessors(count=5)),
    "gltf: has more than the limit of 20,000": square_gltf(accessors=accessors(count=10**9)),
    "gltf: accessor 1 has more than the limit": square_gltf(
        accessors=[accessors()[0], accessors(count=10**9)[1]]
    ),
    "gltf: has a value that is no number": square_gltf(nodes=[{"mesh": 0, "scale": [1e308] * 3}]),
    "glb: the file is cut short": trimesh.creation.box().export(file_type="glb")[:-9],
}


@pytest.mark.parametrize("message", BAD)
def test_a_bad_model_is_named_with_the_place_and_the_cause(read, message):
    with pytest.raises(ValueError) as error:
        read({f"a.{message.partition(':')[0]}": BAD[message]})
    assert f"a.{message}" in str(error.value)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["a.obj", "a.gltf", "a.glb"])
def test_a_damaged_model_is_read_or_refused(make_pack, name):
    sound = {
        "a.obj": SQUARE.encode(),
        "a.gltf": square_gltf(**showing(data_uri(PNG))).encode(),
        "a.glb": trimesh.creation.box().export(file_type="glb"),
    }[name]
    pack, chances, read_count = make_pack({name: sound}), random.Random(1), 0
    found = library(pack)
    for _ in range(800):
        data = bytearray(sound)
        for _ in range(chances.randint(1, 2)):
            data[chances.randrange(len(data))] = chances.choice(b"0123456789-e/ \xff")
        (pack / name).write_bytes(data)
        try:
            assert all(np.isfinite(face.points).all() for face in found.model(name))
            read_count += 1
        except ValueError as error:
            assert str(error).startswith(f"{pack / name}:")
    assert 10 < read_count < 790
