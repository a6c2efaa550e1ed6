"""Walls, shelves, counters and lamps. Each settles, so later things cast shadows on it."""

from collections.abc import Callable, Sequence

from tools.window_art.canvas import Canvas, arc, dark, light, mix, spread
from tools.window_art.colours import CLAY, GOLD, INK, OAK, ORANGE, STONE, WALNUT, YELLOW

Scene = Callable[[Canvas], None]
Thing = Callable[[Canvas, str], None]


def wall(c: Canvas, colour: str, pattern: str = "", floor: str = "") -> None:
    c.box(colour, 0, 0, 100, 100)
    joint = dark(colour, 0.1)
    if pattern in ("tiles", "boards"):
        for x in range(0, 101, 10):
            c.line(joint, 0.5, [(x, 0), (x, 100)])
    if pattern in ("tiles", "bricks"):
        for y in range(0, 101, 10):
            c.line(joint, 0.5, [(0, y), (100, y)])
    if pattern == "bricks":
        for y in range(0, 100, 10):
            for x in range(y % 20, 101, 20):
                c.line(joint, 0.5, [(x, y), (x, y + 10)])
    if pattern == "stripes":
        for middle in spread(0, 100, 7):
            c.box(light(colour, 0.25), middle - 3.5, 0, middle + 3.5, 100)
    if floor:
        c.box(floor, 0, 0, 100, 16)
        for x in range(0, 101, 10):
            c.line(dark(floor, 0.12), 0.4, [(x, 16), (50 + (x - 50) * 1.4, 0)])
        c.box(dark(colour), 0, 16, 100, 19)
    c.settle(0)
    c.glow("#fff0cc", 50, 64, 62, 0.17)
    for x, y in ((0, 104), (100, 104), (0, 0), (100, 0)):
        c.glow(dark(colour, 0.6), x, y, 48, 0.24)


def shelf(c: Canvas, y: float, colour: str = OAK, left: float = 0, right: float = 100) -> None:
    c.box(colour, left, y - 2.4, right, y)
    c.box(light(colour), left, y - 0.7, right, y)
    c.settle()


def counter(c: Canvas, y: float, colour: str, top: str, panels: int = 3) -> None:
    """Things stand on it at height y."""
    c.settle()
    c.box(colour, 0, 0, 100, y)
    for x in spread(0, 100, panels):
        half = 50 / panels - 3
        c.box(dark(colour, 0.35), x - half, -2, x + half, y - 8)
        c.box(light(colour, 0.06), x - half + 1, -2, x + half - 1, y - 9.2)
    c.settle()
    c.box(dark(top, 0.14), 0, y - 4.5, 100, y)
    c.box(top, 0, y - 2.2, 100, y + 2.5)
    c.settle()


def stone_counter(c: Canvas, y: float, colour: str = STONE) -> None:
    c.settle()
    c.box(dark(colour, 0.35), 0, 0, 100, y)
    for course, low in enumerate(range(round(y) - 12, -8, -8)):
        for x in range(-10 * (course % 2), 100, 20):
            tone = dark(colour, c.random.choice((0.08, 0.15, 0.22)))
            c.box(tone, x + 0.4, low + 0.4, x + 19.6, low + 7.6, 1)
    c.settle()
    c.box(colour, 0, y - 4.5, 100, y)
    c.box(light(colour, 0.4), 0, y - 2, 100, y + 3)
    c.settle()


def plinth(c: Canvas, x: float, y: float, half: float, colour: str) -> None:
    c.settle()
    c.block(colour, x - half, -5, x + half, y - 1)
    c.box(light(colour), x - half - 1, y - 2, x + half + 1, y + 0.5)
    c.settle()


def row(
    c: Canvas,
    thing: Thing,
    y: float,
    size: float,
    colours: Sequence[str],
    left: float = 0,
    right: float = 100,
) -> None:
    for x, colour in zip(spread(left, right, len(colours)), colours, strict=True):
        thing(c.at(x, y, size), colour)


def pendant(c: Canvas, x: float, y: float, colour: str = GOLD) -> None:
    c.settle()
    c.glow("#ffe6a0", x, y - 3, 17, 0.4)
    c.line(INK, 0.5, [(x, y), (x, 100)])
    c.oval("#fff4c4", x, y, 2.4)
    c.poly(colour, arc(x, y, 6.5, 5.5, 0, 180), shaded=True)


def flame(c: Canvas, colour: str = ORANGE) -> None:
    c.blob(colour, "0,0 4,1 4,4 3,7 3,7 2,5 0,10 0,10 -2,5 -3,7 -3,7 -4,4 -4,1")
    c.blob(mix(YELLOW, "#ffffff", 0.2), "0,0 2.6,1 1.5,3.5 0,6 0,6 -1.5,3.5 -2.6,1")


def oil_lamp(c: Canvas, x: float, y: float) -> None:
    c.settle()
    c.glow("#ffd98a", x, y + 3, 17, 0.5)
    c.line(WALNUT, 0.5, [(x - 4.5, y), (x, y + 13), (x + 4.5, y)])
    c.line(WALNUT, 0.5, [(x, y + 13), (x, 100)])
    flame(c.at(x, y - 0.5, 6.5))
    c.poly(GOLD, arc(x, y, 5, 3.4, 180, 360), shaded=True)


def beam(c: Canvas) -> None:
    c.box(WALNUT, 0, 95, 100, 100)
    for x in spread(0, 100, 4):
        c.block(OAK, x - 2.5, 95.8, x + 2.5, 100)
    c.settle()


def oven(c: Canvas, colour: str = CLAY) -> None:
    c.poly(colour, arc(0, 0, 7, 10, 0, 180), shaded=True)
    c.poly(light(colour, 0.45), arc(0, 0, 5.2, 7, 0, 180))
    for x, y in arc(0, 0, 5.2, 7, 0, 180)[4:-1:4]:
        c.line(dark(colour, 0.1), 0.15, [(0, 0.1), (x, y)])
    c.poly("#45211c", arc(0, 0, 4, 5.6, 0, 180))
    for x, size in ((-1.9, 3.2), (1.9, 3.4), (0, 4.9)):
        flame(c.at(x, 0, size))


def basket(c: Canvas, colour: str = OAK) -> None:
    c.poly(colour, "-7,0 7,0 9,9 -9,9", shaded=True)
    for y in (1.5, 4, 6.5):
        for x in spread(-7 - y / 5, 7 + y / 5, 5):
            c.line(light(colour, 0.25), 0.9, [(x - 0.7, y), (x + 0.7, y)])
    c.line(light(colour, 0.2), 1.8, "-9,9.2 9,9.2")


def frame(c: Canvas, left: float, low: float, right: float, high: float, colour: str) -> None:
    c.box(GOLD, left - 2.6, low - 2.6, right + 2.6, high + 2.6)
    c.box(dark(GOLD), left - 0.9, low - 0.9, right + 0.9, high + 0.9)
    c.box(colour, left, low, right, high)


def rope_barrier(c: Canvas, colour: str) -> None:
    c.settle()
    for x in (0, 50):
        c.curve(colour, 1.8, [(x, 19), (x + 10, 7), (x + 40, 7), (x + 50, 19)])
    for x in (0, 50, 100):
        c.block(GOLD, x - 1.1, 0, x + 1.1, 20)
        c.ball(GOLD, x, 21, 2.3)
