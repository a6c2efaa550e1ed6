"""The probe tells cities apart by what may never change, and by nothing else."""

import dataclasses
import json

import pytest

from content.design import load_design
from content.finding import shipped_cities
from engine.city import City
from engine.probe import probe_of, sample_digest
from engine.world import layout, names
from tests.support import ROOT

KEPT = {
    pack: probe
    for path in ROOT.glob("tests/kept/probes-*.json")
    for pack, probe in json.loads(path.read_text("utf-8")).items()
}


def probe_with(make_pack, settings):
    return probe_of(City(7, load_design([make_pack({"changes.toml": settings})])))


@pytest.mark.parametrize("pack", sorted(shipped_cities()))
def test_a_shipped_pack_keeps_its_probe(pack):
    """A change would lock players out of their worlds, and hide their notebooks."""
    probe = probe_of(City("for good", load_design([pack])))
    assert probe.hex() == KEPT[pack]


def test_it_needs_no_mesher_and_no_looks(city, design):
    looks = dict.fromkeys(("surfaces", "dressing", "day", "traffic", "district_uses"))
    bare = City(7, dataclasses.replace(design, **looks))
    del bare.mesher
    assert probe_of(bare) == probe_of(city) != probe_of(City(8, design))


@pytest.mark.parametrize(
    "settings",
    [
        "[main_streets]\nwidth_m = 14",
        "[districts.suburb]\nlot_width_m = 23",  # there is no suburb at the origin
        '[districts.suburb]\nstreet_names = ["{} Wynd"]',
        '[names]\nplace_stems = ["Ash", "Oak"]',
        '[landmarks.stadium]\nnames = ["{} Ground"]',
        "[land]\nrelief_m = 30",
    ],
)
def test_other_streets_lots_or_names_anywhere_are_another_city(city, make_pack, settings):
    assert probe_with(make_pack, settings) != probe_of(city)


def test_every_number_of_the_layout_counts(design):
    """A new one must count too, unless it has the default that keeps today's cities."""
    city = City(7, design)
    rules, usual = city.layout.rules, probe_of(city)  # from here on, the sample is remembered
    for record in (rules.land, rules.main, rules.districts[0], rules.landmarks[0]):
        for name in record.dtype.names:
            value = record[name]
            record[name] = 0 if value else 1
            assert probe_of(city) != usual, name
            record[name] = value
    assert probe_of(city) == usual


def test_a_generator_that_makes_other_lots_or_names_is_noticed(city, design, monkeypatch):
    usual, divide = sample_digest(city), layout.divide_blocks

    def divide_otherwise(rules, site, blocks, lots):
        divide(rules, site, blocks, lots)
        lots.corners["point"][: lots.corner_count] += 1

    with monkeypatch.context() as patch:
        patch.setattr(layout, "divide_blocks", divide_otherwise)
        assert sample_digest(City(7, design)) != usual
    monkeypatch.setattr(names.Names, "of_street", lambda *_: "High Street")
    assert sample_digest(City(7, design)) != usual


@pytest.mark.slow
def test_what_is_far_from_the_origin_counts_too(make_pack):
    street = '[fixed_streets.mall]\nname = "{}"\nat_m = [{}, 0]\nheading_deg = 0\nlength_m = 300'
    texts = (
        "",
        street.format("The Mall", 9000),
        street.format("The Mall", 9100),
        street.format("Pall Mall", 9000),
        "[water]\nriver_spacing_m = 9000",
        "[water]\nriver_spacing_m = 9500",
    )
    packs = (make_pack({"a.toml": text}, f"p{k}") for k, text in enumerate(texts))
    assert len({probe_of(City(7, load_design([one]))) for one in packs}) == len(texts)
