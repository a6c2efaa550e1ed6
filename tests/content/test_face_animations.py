"""MPEG-4 streams in packs and their dialogue."""

import re
import shutil
from pathlib import Path
from xml.etree.ElementTree import tostring

import pytest

from content.archives import read_zip
from content.bundles import Bundle
from content.dialogue import load_dialogue
from content.files import PackError
from content.finding import Pack
from content.packs import PackStack
from content.warnings.files import idle_streams
from engine.dialogue.script import perform
from engine.dialogue.smil import element_of, read_smil
from tests.fap import SMILE, fap_text

JOY = {"guide/Joy.fap": fap_text({0: SMILE}, count=50)}
_MANUAL = (Path(__file__).parents[2] / "docs/dialogue.md").read_text("utf-8")
NODE, SCRIPT = re.findall(r"(?s)```\w+\n(.*?)```", _MANUAL.split("### Recorded expressions")[1])[:2]


def welcome(pack):
    dialogue = load_dialogue(PackStack([pack]))
    step = dialogue.graph.nodes["welcome"].steps[0]
    return step, perform(step.script, str, dialogue.recording, dialogue.animation)


def test_the_manuals_plain_line_plays_its_stream(make_pack):
    _, (line,) = welcome(make_pack(JOY | {"guide/dialogue.toml": NODE}))
    (act,) = line.acts
    assert (line.text, act.duration_s) == ("How good to see you!", 2.0)
    assert line.animations[act.name].at(1.0).weights["smile"] > 0.8


def test_the_manuals_script_plays_it_alone_and_then_with_speech(make_pack):
    step, (alone, said) = welcome(make_pack(JOY | {"guide/welcome.smil": SCRIPT}))
    assert (alone.text, alone.acts[0].duration_s, said.acts[0].intensity) == ("", 2.0, 0.5)
    assert alone.animations == said.animations != {}
    assert 'file="joy.fap"' in (served := tostring(element_of(step.script), "unicode"))
    assert read_smil(served, "served") is not None


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"guide/dialogue.toml": NODE}, r"dialogue.toml:3:.*no file guide/joy.fap"),
        ({"guide/welcome.smil": SCRIPT}, r"welcome.smil:2:.*no file guide/joy.fap"),
        ({"guide/dialogue.toml": NODE, "guide/joy.fap": "2.1 a 25 1\n1"}, r"joy.fap:2: a mask"),
    ],
)
def test_a_mistake_is_reported_and_she_still_speaks(make_pack, files, cause):
    pack = make_pack(files)
    with pytest.raises(PackError, match=cause):
        load_dialogue(PackStack([pack]), is_strict=True)
    step, (line,) = welcome(pack)
    assert re.search(cause, step.complaint)
    assert (bool(line.text), line.animations) == (True, {})


def test_only_a_stream_that_is_named_joins_the_pack_and_its_digest(make_pack, tmp_path):
    pack = make_pack(JOY | {"guide/dialogue.toml": NODE})
    before = Bundle.read(pack)
    assert "guide/joy.fap" in before.files
    (pack / "guide/oy.fap").write_text("anything")
    zipped = Path(shutil.make_archive(str(tmp_path / "zipped"), "zip", pack))
    assert Bundle.read(pack).digest == read_zip(zipped).digest == before.digest
    (warning,) = idle_streams(Pack.at(pack), before.files)
    assert "oy.fap: nothing in this pack names this file" in warning
