"""A pack dresses its passers-by, its guides and the players."""

import numpy as np
import pytest

from content.design import load_design
from engine.body.clothed_mesh import build_body
from engine.body.outfits import Outfit
from engine.body.skinning import FAR, MIDDLING, NEAR
from engine.body.wardrobe import Wardrobe, garment_for


def wardrobe(*packs):
    return load_design(packs).wardrobe


def has_trousers(garment, detail):
    colours = build_body(garment.cut, detail).model.colours[:, 0]
    return Outfit._fields.index("trousers") in colours


@pytest.mark.parametrize("detail", [FAR, MIDDLING, NEAR])
def test_nobody_wears_trousers_in_rome(detail):
    assert not any(has_trousers(one, detail) for wearers in wardrobe("roman") for one in wearers)
    assert all(has_trousers(one, detail) for one in wardrobe().players)


def test_a_mod_adds_clothes_with_their_shares(make_pack):
    text = '[clothes.habit]\ncut = "Robe"\nshare = 0\nplayer_share = 3\n'
    own = wardrobe(make_pack({"clothes.toml": text}))
    cuts = [garment_for(own.players, draw).cut for draw in np.arange(100) / 100]
    assert (cuts.count("robe"), cuts.count("rucksack")) == (75, 25)
    assert own.people == wardrobe().people


def test_a_mod_that_knows_only_coat_colours_still_dyes_the_coats(make_pack):
    own = wardrobe(make_pack({"red.toml": 'traffic.coat_colours = ["#ff0000"]'}))
    assert {one.colours for one in own.people if one.cut == "coat"} == {((1.0, 0.0, 0.0),)}


def test_with_no_clothes_everybody_is_still_dressed(make_pack):
    own = wardrobe(make_pack({}, replaces=["clothes"]))
    assert [one.cut for one in own.people] == ["jacket", "coat"]
    assert len(own.people[0].colours) > 1
    assert (own.guides, own.players) == (Wardrobe().guides, Wardrobe().players)
