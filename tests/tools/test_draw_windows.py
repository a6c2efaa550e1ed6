import pytest
from PIL import Image, ImageChops, ImageFilter

from tools.window_art.catalogue import pictures


@pytest.mark.slow
def test_the_committed_pictures_are_what_the_code_draws():
    drawn = {path: picture.image for picture in pictures() for path in picture.paths}
    folders = {path.parent for path in drawn}
    assert {path for folder in folders for path in folder.glob("*.png")} == set(drawn)
    for path, image in drawn.items():
        with Image.open(path) as committed:
            assert committed.size == (256, 256)
            difference = ImageChops.difference(committed.convert("RGB"), image.convert("RGB"))
        # Versions of Pillow differ a little in edges and palettes, which the blur forgives.
        worst = max(high for _, high in difference.filter(ImageFilter.BoxBlur(4)).getextrema())
        assert worst < 32, f"{path} is out of date: run tools/draw_windows.py"
