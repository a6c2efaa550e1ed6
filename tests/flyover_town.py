"""A made-up town with a flyover, a railway bridge, a footbridge and one-way streets."""

from tests.small_town import MapWriter, box

COLUMNS, ROWS = (-260, -130, 130, 260), (-150, 0, 150)
DECK_M = 5.5


def flyover_town():
    """High Street runs east through 0,0, where Over Road passes above it."""
    town = MapWriter()
    ways = {-130: {"oneway": "yes"}, 130: {"oneway": "-1", "lanes": 2}}
    for x in COLUMNS:
        town.way([(x, y) for y in ROWS], highway="residential", name=f"Lane {x}", **ways.get(x, {}))
    for y in ROWS:
        xs = sorted([*COLUMNS, 0]) if y else sorted([*COLUMNS, -200])
        kind, name = ("secondary", f"Row {y}") if y else ("primary", "High Street")
        town.way([(x, y) for x in xs], highway=kind, name=name)
    town.way([(-200, 0), (-200, 60), (-130, 150)], highway="pedestrian", name="The Arcade")
    town.way([(260, 0), (290, 0)], highway="residential", name="Gate Yard")
    town.way(box(290, -10, 305, 10), building="yes")
    bridge = {"bridge": "yes", "layer": 1}
    for x, span_m, reach_m, tags in (
        (0, 30, 150, {"highway": "secondary", "name": "Over Road"}),
        (70, 15, 80, {"highway": "footway"}),
        (195, 15, 135, {"railway": "rail"}),
    ):
        town.way([(x, -reach_m), (x, -span_m)], **tags)
        town.way([(x, -span_m), (x, span_m)], **tags, **bridge)
        town.way([(x, span_m), (x, reach_m)], **tags)
    for x in (*range(-240, -20, 36), *range(25, 240, 36)):
        town.way(box(x, 158, x + 22, 172), building="apartments", building__levels=6)
        town.way(box(x, -182, x + 12, -172), building="house")  # behind a garden
    for x in (-122, -152, 108, 138):
        for y in (-120, -70, 30, 90):
            town.way(box(x, y, x + 14, y + 30), building="yes", building__levels=6)
    town.node((-94, 159), amenity="cafe", name="By the Corner")
    town.node((-60, 7), amenity="bench")
    return town
