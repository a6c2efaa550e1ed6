"""Which kind of place OpenStreetMap's tags describe."""

from typing import Any

from game.workshop.towns import tags as read
from game.workshop.towns.elements import Tags

OPEN_KINDS = ("park", "square")
SIGHT, BUILDING = "sight", "named_building"
_ANY = "*"
# The first key that has a kind decides. Each kind is followed by the values that mean it.
_VALUES = {
    "amenity": {
        "cafe": "cafe internet_cafe",
        "restaurant": "restaurant fast_food food_court",
        "pub": "pub bar biergarten nightclub casino",
        "ice_cream_parlour": "ice_cream",
        "pharmacy": "pharmacy",
        "bank": "bank bureau_de_change",
        "post_office": "post_office",
        "library": "library",
        "cinema": "cinema",
        "theatre": "theatre arts_centre concert_hall music_venue events_venue conference_centre",
        "clinic": "clinic doctors dentist hospital veterinary",
        "school": "school college university kindergarten driving_school music_school",
        "place_of_worship": "place_of_worship monastery",
        "station": "bus_station ferry_terminal",
        "office": "embassy coworking_space studio social_facility",
        "public_building": "townhall courthouse police fire_station community_centre",
        "other_shop": "marketplace car_rental fuel",
        SIGHT: "fountain artwork bandstand clock",
    },
    "shop": {
        "cafe": "coffee",
        "bakery": "bakery pastry",
        "butcher": "butcher",
        "greengrocer": "greengrocer farm",
        "supermarket": "supermarket convenience grocery deli health_food",
        "fishmonger": "seafood",
        "ice_cream_parlour": "ice_cream",
        "sweet_shop": "confectionery chocolate",
        "wine_shop": "alcohol wine beverages",
        "bookshop": "books",
        "florist": "florist garden_centre",
        "clothes_shop": "clothes boutique fashion tailor",
        "shoe_shop": "shoes",
        "toy_shop": "toys games",
        "hardware_shop": "hardware doityourself",
        "bike_shop": "bicycle",
        "music_shop": "music musical_instrument records",
        "electronics_shop": "electronics computer mobile_phone hifi",
        "jeweller": "jewelry watches",
        "optician": "optician",
        "hairdresser": "hairdresser beauty",
        "launderette": "laundry dry_cleaning",
        "pet_shop": "pet",
        "gallery": "art",
        "workshop": "car_repair",
        "other_shop": _ANY,
    },
    "tourism": {
        "hotel": "hotel hostel motel guest_house apartment",
        "museum": "museum aquarium",
        "gallery": "gallery",
        SIGHT: "attraction artwork viewpoint zoo theme_park",
    },
    "leisure": {
        "park": "park garden common nature_reserve",
        "gym": "fitness_centre sports_centre sports_hall dance",
        SIGHT: "stadium marina playground",
    },
    "place": {"square": "square"},
    "railway": {"station": "station halt"},
    "healthcare": {"pharmacy": "pharmacy", "clinic": _ANY},
    "office": {"office": _ANY},
    "craft": {"workshop": _ANY},
    "historic": {SIGHT: _ANY},
    "man_made": {SIGHT: "tower lighthouse windmill obelisk"},
    "landuse": {"park": "cemetery village_green recreation_ground"},
    "building": {
        "place_of_worship": "church cathedral chapel mosque synagogue temple",
        "station": "train_station",
        "school": "school university college",
        "hotel": "hotel",
        "public_building": "public civic government",
        BUILDING: _ANY,
    },
}
_KINDS = {
    key: {value: kind for kind, values in kinds.items() for value in values.split()}
    for key, kinds in _VALUES.items()
}


def _own(group: str, words: list[str], *, whole: bool = True, **keys: Any) -> dict[str, Any]:
    return {"names": ["{}"], "weight": 0, "group": group, "words": words, "whole": whole, **keys}


# What the default pack lacks. With no weight, they are never in the generated city.
OWN_KINDS = {
    "other_shop": _own("shop", [], whole=False, label="shop"),
    "place_of_worship": _own("culture", ["church", "cathedral", "mosque", "synagogue", "temple"]),
    "station": _own("service", ["railway station", "train station", "train"], hours=[0, 24]),
    "theatre": _own("culture", ["theater", "concert hall", "opera"], hours=[12, 23]),
    "public_building": _own("service", ["town hall", "city hall"]),
    SIGHT: _own("culture", ["monument", "statue", "memorial"], hours=[0, 24]),
    BUILDING: _own("work", [], hours=[0, 24]),
}


def kind_of(tags: Tags) -> str:
    """Return "" for what is no place."""
    for key, kinds in _KINDS.items():
        value = read.word(tags.get(key))
        if (
            read.is_set(tags, key)
            and value != "vacant"
            and (kind := kinds.get(value, kinds.get(_ANY)))
        ):
            is_pizzeria = kind == "restaurant" and read.word(tags.get("cuisine")) == "pizza"
            return "pizzeria" if is_pizzeria else kind
    return ""
