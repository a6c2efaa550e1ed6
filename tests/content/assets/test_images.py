import numpy as np
import pytest
from PIL import Image

from content.assets import images
from content.assets.images import PictureReader
from content.design import load_design
from content.files import PackError
from engine.core.mesh import MAX_PICTURES, Pass
from tests.content.assets.making import BLUE, GREEN, RED, YELLOW, encoded, library, quarters


def turned_by_a_camera():
    exif = Image.Exif()
    exif[0x0112] = 6
    return encoded(quarters(64).rotate(90), "JPEG", exif=exif)


def with_a_spare_byte():
    image = quarters()
    image.putalpha(0)
    return encoded(image, "TGA")


SAVED = {
    **{kind: encoded(quarters(64), kind) for kind in ("PNG", "JPEG", "TIFF", "WEBP", "BMP", "TGA")},
    "palette": encoded(quarters().convert("P")),
    "CMYK": encoded(quarters(64).convert("CMYK"), "JPEG"),
    "turned": turned_by_a_camera(),
    "spare byte": with_a_spare_byte(),
}


@pytest.mark.parametrize("kind", SAVED)
def test_an_image_is_the_same_however_it_was_saved(kind):
    picture = PictureReader().read("a.png", SAVED[kind])
    corners = np.asarray(picture.image, int)[[2, 2, -3, -3], [2, -3, 2, -3], :3]
    assert np.abs(corners - [RED, GREEN, BLUE, YELLOW]).max() < 20
    assert not picture.has_holes


def test_deep_greys_are_scaled_and_not_clipped():
    data = encoded(Image.fromarray(np.full((2, 2), 0x4040, np.uint16)))
    assert PictureReader().read("a.png", data).image.getpixel((0, 0)) == (64, 64, 64, 255)


@pytest.mark.parametrize(("opacity", "has_holes"), [(127, True), (128, False)])
def test_what_is_less_than_half_opaque_is_a_hole(opacity, has_holes):
    data = encoded(Image.new("RGBA", (2, 2), (9, 9, 9, opacity)))
    assert PictureReader().read("a.png", data).has_holes == has_holes


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "not an image in PNG"),
        (encoded(quarters(), "EPS"), "not an image in PNG"),
        (SAVED["PNG"][:80], "the image is damaged"),
        (encoded(Image.new("1", (5001, 5000))), "more than the limit of 25,000,000 pixels"),
    ],
    ids=["empty", "a program", "cut short", "huge"],
)
def test_a_bad_image_is_named_with_the_cause(data, cause):
    with pytest.raises(ValueError, match=rf"^a\.png: .*{cause}"):
        PictureReader().read("a.png", data)


def test_the_more_images_the_smaller_each_is_kept_up_to_a_limit():
    reader, data = PictureReader(), encoded(Image.new("L", (3000, 2)))
    pictures = [reader.read("a.png", data) for _ in range(MAX_PICTURES)]
    assert [pictures[k].image.width for k in (15, 16, 63, 64)] == [1024, 512, 512, 256]
    with pytest.raises(ValueError, match="at most 128 images"):
        reader.read("a.png", data)


def test_images_share_a_limit_of_pixels(monkeypatch):
    monkeypatch.setattr(images, "MAX_PIXELS_IN_ALL", 64 * 64 + 100)
    (reader := PictureReader()).read("a.png", SAVED["PNG"])
    with pytest.raises(ValueError, match="pixels in all"):
        reader.read("b.png", SAVED["PNG"])
    reader.read("c.png", encoded(quarters(10)))


def test_a_material_shows_its_image_or_is_drawn_without_it(make_pack, tmp_path):
    (tmp_path / "outside.png").write_bytes(SAVED["PNG"])
    settings = (
        "[materials.a]\nimage = 'Assets\\Wall É.PNG'\n[materials.b]\nimage = '../outside.png'\n"
    )
    found = library(make_pack({"a.toml": settings, "assets/wall é.png": SAVED["PNG"]}))
    passes = [found.palette.materials[found.named[name]].draw_pass for name in "ab"]
    (warning,) = found.rule_book.warnings
    assert passes == [Pass.PICTURE, Pass.PLAIN]
    assert "a.toml:4:" in warning and "there is no file ../outside.png" in warning


def test_an_image_cannot_have_windows(make_pack):
    with pytest.raises(PackError, match="an image can have no windows"):
        load_design([make_pack({"a.toml": "[materials.cottage]\nimage = 'a.png'\n"})])
