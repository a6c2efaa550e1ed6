"""Print the longest streets and the tallest building round the middle of a city.

python examples/longest_streets.py lisbon
"""

import math
import sys
from collections import Counter
from itertools import pairwise

from content.design import load_design
from engine.city import City
from engine.plan import plan_of

city = City(sys.argv[1] if len(sys.argv) > 1 else 7, load_design())
plan = plan_of(city, centre_cm=0j, radius_cm=50_000)

lengths_m: Counter[str] = Counter()
for street in plan["streets"]:
    length_cm = sum(math.dist(*piece) for piece in pairwise(street["points"]))
    lengths_m[street["name"]] += round(length_cm / 100)
for name, length_m in lengths_m.most_common(5):
    print(f"{name}: {length_m} m")

tallest = max(plan["buildings"], key=lambda building: building["height_cm"])
east, north = (round(part / 100) for part in tallest["footprint"][0])
print(f"The tallest building is {tallest['height_cm'] // 100} m high. To stand beside it:")
print(f"everstreet --seed '{city.seed}' --at={east},{north}")
