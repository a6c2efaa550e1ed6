"""Asking for places: by kind, need and name, and what may follow."""

import random
from dataclasses import replace

import pytest

from content.design import load_design
from content.dialogue import load_dialogue
from content.finding import shipped_cities
from content.intents import load_phrasebook
from content.packs import PackStack
from engine.city import City
from engine.dialogue.conversation import Conversation, Situation
from engine.dialogue.situation import Pin
from engine.listening import intents
from engine.navigation.addresses import Addresses
from engine.places.finder import Finder
from engine.plan import plan_of
from tests.engine.dialogue.ground import HERE, Survey


def conversation_in(*packs):
    stack = PackStack(packs)
    city = City(7, load_design(packs))
    return city, Conversation(city, load_dialogue(stack), load_phrasebook(stack), "Ada")


@pytest.fixture(scope="module")
def guide(city, dialogue, phrasebook):
    return Conversation(city, dialogue, phrasebook, "Ada")


@pytest.fixture
def say(guide):
    """Hold a new conversation, and return the last reply."""

    def converse(*lines, now=HERE):
        guide.forget()
        return [guide.hear(line, now) for line in lines][-1]

    return converse


def gap_to_the_door_cm(reply):
    return abs(reply.route.points[-1] - complex(*reply.place["door_cm"]))


def test_for_100_random_places_her_route_ends_at_the_door(city, say):
    chance, places = random.Random(1), plan_of(city, 0j, 60_000)["places"]
    in_buildings = [one for one in places if one["building"]]
    for place in chance.sample(in_buildings, 97) + [p for p in places if not p["building"]][:3]:
        at = complex(chance.randrange(-20_000, 20_000), chance.randrange(-20_000, 20_000))
        reply = say(f"take me to {place['name']}", now=Situation(at, 0))
        assert (reply.place in places, reply.place["name"]) == (True, place["name"])
        assert gap_to_the_door_cm(reply) < 100


@pytest.mark.parametrize(
    "pack",
    [
        pytest.param(one, marks=[] if one == "roman" else pytest.mark.slow)
        for one in shipped_cities()
    ],
)
def test_in_each_city_she_leads_to_each_kind_by_its_label_or_offers_another(pack):
    (city, conversation), led = conversation_in(pack), 0
    for kind in city.design.places.kinds.values():
        reply = conversation.hear(f"take me to the {kind.label}", HERE)
        if reply.route:
            assert (reply.place["kind"], gap_to_the_door_cm(reply) < 100) == (kind.name, True)
            led += 1
        else:
            assert "I know of no" in reply.text or reply.place["kind"] == kind.name
    assert led >= 0.8 * len(city.design.places.kinds)
    meal = conversation.hear("I'm hungry", HERE).place
    assert city.design.places.kinds[meal["kind"]].group in ("food", "drink")


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        ("I'm starving, anywhere to eat round here?", {"restaurant", "pizzeria", "cafe", "bakery"}),
        ("I've got a splitting headache", {"pharmacy", "clinic"}),
        ("I'm so tired", {"hotel"}),
        ("I need a shop that sells shoes", {"shoe_shop"}),
        ("any chance of a pint", {"pub"}),
    ],
)
def test_a_need_is_met(say, text, kinds):
    assert say(text).place["kind"] in kinds


def test_a_view_is_from_a_rooftop_whose_name_she_then_knows(say):
    name = say("take me to a rooftop").route.destination
    assert name in say("somewhere with a good view").text
    assert (
        say("somewhere with a good view", "find a pub", f"go to {name}").route.destination == name
    )


def test_a_place_that_is_open_is_preferred(say):
    assert say("I'm hungry", now=replace(HERE, hour=22)).place["kind"] in ("restaurant", "pizzeria")


def test_another_one_is_never_one_already_offered(say):
    offers = [say("find a cafe", *["another one"] * count).place for count in range(4)]
    assert ({one["kind"] for one in offers}, len({one["id"] for one in offers})) == ({"cafe"}, 4)
    assert say("find a cafe", "another one", "take me there").place == offers[1]
    on_the_way = say("take me to a cafe", "another one")
    assert (on_the_way.place, on_the_way.order) == (offers[1], "lead")


@pytest.mark.parametrize(
    ("kind", "hour", "words"),
    [
        ("bakery", 9, "five in the afternoon"),
        ("bakery", 3, "closed just now. It's open from half past six in the morning until five"),
        ("pub", 0.5, "open now"),
        ("park", 3, "never closes"),
    ],
)
def test_she_knows_when_a_place_is_open(say, kind, hour, words):
    assert words in say(f"find a {kind}", "is it open?", now=replace(HERE, hour=hour)).text


def test_a_places_address_is_the_one_on_its_card(say, city):
    address = Addresses(city).of(Finder(city).nearest("bakery", HERE.at))
    assert address in say("find a bakery", "what's its address").text


def test_a_refusal_stops_only_the_walk_to_that_kind_and_keeps_it_off_tours(say, guide):
    assert say("I don't want to go to a park").route is None
    assert say("take me to a park", "I don't want to go to a park").order == "stop"
    assert say("take me to a pub", "I don't want to go to a park").order is None
    reply, kinds = say("I don't want to go to a park", "give me a tour"), []
    while reply.route:
        kinds.append(reply.place and reply.place["kind"])
        reply = guide.arrive(Situation(reply.route.points[-1], 0))
    assert (len(kinds), "park" in kinds) == (2, False)


def test_for_what_the_city_lacks_she_offers_the_nearest_thing_and_not_the_last_place(say):
    for text, words in ("the airport", "know of no airport"), ("Narnia", "any such place"):
        reply = say("find a pub", f"take me to {text}")
        assert (words in reply.text, reply.route, reply.place) == (True, None, None)
    assert say("take me to the airport", "yes").place["kind"] == "hotel"


def test_part_of_a_name_is_asked_about_and_a_slip_is_mended(say):
    name = say("find a cathedral").place["name"]
    assert say(f"take me to {name[:2]}{name[3:]}").route.destination == name
    stem = say("find a clock tower").place["name"].split()[0]
    guess = say(f"take me to {stem}")
    assert (guess.text.startswith(f"Did you mean {stem}"), guess.route) == (True, None)
    assert stem in say(f"take me to {stem}", "yes").route.destination


def test_when_unsure_she_asks_and_yes_confirms(say, monkeypatch):
    monkeypatch.setattr(intents, "_SURE_MARGIN", 9.0)  # so that only templates are sure
    text = "could we nip into a museum"
    assert (say(text).intent, "Did you mean" in say(text).text) == (None, True)
    assert say(text, "yes").place["kind"] == "museum"
    assert say(text, "no", "yes").place is None


def test_she_leads_to_a_street(say, city):
    for street in Survey(city, [HERE.at + 40_000], 5000).plan["streets"][:4]:
        route = say(f"take me to {street['name']}").route
        survey = Survey(city, [route.points[-1]])
        assert survey.point(route.points[-1]).distance(survey.streets(street["name"])) < 2000


def test_she_leads_to_where_a_friend_is_now_and_points_to_what_is_too_far(say, guide):
    def with_bob(point):
        return replace(HERE, pins=[Pin("friend", "Bob", point), Pin("bookmark", "Rome", 1e6 + 0j)])

    assert "Bob" in say("where are my friends", now=with_bob(0j)).text
    route = guide.hear("take me there", with_bob(50_000j)).route
    assert abs(route.points[-1] - 50_000j) < 6000
    far = say("how far is rome", now=with_bob(0j)).text
    assert "off to your right, about 9.8 kilometres" in far
    assert "no markers" in say("take me to my marker", now=with_bob(0j)).text


def test_every_guide_tells_the_same_history_and_another_seed_another(talk, design):
    def tales(conversation):
        questions = "tell me some history", "tell me about the clock tower"
        return [conversation.hear(one, HERE).text for one in questions]

    district, tower = tales(talk(name="Ada"))
    assert tales(talk(name="Zoe")) == [district, tower] != tales(talk(city=City(8, design)))
    assert talk().hear("find a clock tower", HERE).place["name"] in tower


def test_a_mods_kind_is_known_by_its_label_and_words_with_no_other_file(make_pack):
    kind = '[places.cheese_shop]\nlabel = "fromagerie"\nwords = ["cheddar"]\nnames = ["{} Cheese"]'
    _, conversation = conversation_in(make_pack({"a.toml": kind}))
    for text in "find a fromagerie", "where can I buy cheddar", "could we nip into a fromagerie":
        assert conversation.hear(text, HERE).place["kind"] == "cheese_shop"


def test_a_city_with_no_places_has_shops_by_their_windows(make_pack, city):
    kinds = city.design.places.in_buildings
    none = "".join(f"places.{kind.name}.weight = 0\n" for kind in kinds)
    rules = 'Lot --> extrude(4) comp(f) { side: Glass }\nGlass --> texture("shop_window")'
    _, conversation = conversation_in(make_pack({"a.toml": none, "rules/downtown.cga": rules}))
    assert conversation.hear("take me to a shop", HERE).route.destination.startswith("the shop on")
    assert "know of no cafe" in conversation.hear("take me to a cafe", HERE).text
