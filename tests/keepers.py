"""A mod with a known shop, for the tests of keepers and customers."""

from engine.interiors.interior import interior_of, lots_near
from engine.sim.indoors import Whereabouts

KEEPERS_SPOT = 'people = [{ role = "keeper", at_m = [0.3, -0.4] }]'
SHOP = {
    "shop.toml": f"""
[interiors.plain]
rooms = ["bare"]
entrance = "bare"
corridor = "bare"
stairs = "bare"
[rooms.bare]
[rooms.shop]
places = ["shop"]
furniture = {{ counter = 1, stool = 12 }}
[furniture.counter]
rules = "block.cga"
size_m = [1.6, 1.3]
place = "back"
{KEEPERS_SPOT}
[furniture.stool]
rules = "block.cga"
size_m = [0.5, 0.5]
apart_m = 0.6
people = [{{ role = "sitting", at_m = [0, 0], turn_deg = 90 }}]
""",
    "block.cga": "Counter --> extrude(0.3)\nStool --> extrude(0.45)\n",
}
REPLACES = ["interiors", "rooms", "furniture"]


def a_shop(city):
    """Find the nearest shop that has its counter and some stools, and that closes at night."""
    for quarter, lot in lots_near(city, 0j, 300):
        interior = interior_of(city, quarter, lot)
        for number, room in enumerate(interior.plan(0).rooms if interior else ()):
            if room.kind.name == "shop" and room.tenant >= 0:
                floor = interior.floor(0)
                hours = city.design.places.kinds[floor.shell.tenants[room.tenant].kind].hours
                names = [one.kind.name for one in floor.furniture[number]]
                is_furnished = "counter" in names and names.count("stool") > 3
                if is_furnished and hours.is_open(12) and not hours.is_open(3):
                    return Whereabouts(floor, number)
    raise AssertionError("there is no such shop")
