"""Things to eat. Each is about 10 units tall or wide, and stands on the origin."""

from collections.abc import Sequence

from tools.window_art.canvas import Canvas, arc, around, dark, light, smooth, spread
from tools.window_art.colours import CREAM, CRUST, GOLD, GREEN, INK, LIME, PINE, RED, WALNUT, WHITE
from tools.window_art.fixtures import Thing


def loaf(c: Canvas, colour: str = CRUST) -> None:
    c.vase(colour, "4,0 5.4,0.3 5,4 2,6")
    for x in (-2.4, 0, 2.4):
        c.at(x, 3.7 - abs(x) / 6, turn=-25).oval(CREAM, 0, 0, 0.45, 1.5)


def round_loaf(c: Canvas, colour: str = CRUST) -> None:
    """It is scored into wedges, as at Pompeii."""
    c.block(dark(colour, 0.15), -4.7, 0, 4.7, 2.8, 1.3)
    c.vase(colour, "4,1.5 5.6,2.2 4.6,5.4 1.5,6.3")
    for x in (-4.2, -1.6, 1.6, 4.2):
        c.curve(dark(colour, 0.3), 0.3, [(0, 5.4), (x * 0.8, 4.8), (x, 2.1)])
    c.oval(light(colour, 0.6), 0, 5.4, 1.3, 0.45)


def baguette(c: Canvas, colour: str = CRUST) -> None:
    c.block(colour, -0.75, 0, 0.75, 10, 0.74)
    for y in spread(1, 9.4, 5):
        c.at(0, y, turn=-35).oval(CREAM, 0, 0, 0.2, 0.7)


def croissant(c: Canvas, colour: str = CRUST) -> None:
    c.form(dark(colour, 0.1), "-4.4,-0.4 -5.8,2 -2.6,5.4 2.6,5.4 5.8,2 4.4,-0.4 2.8,2 -2.8,2")
    for side in (-1, 1):
        c.at(side * 2.7, 3, turn=-side * 32).ball(colour, 0, 0, 1.35, 1.75)
    c.vase(light(colour, 0.15), "0.9,1.3 2.3,5.2 1,5.8")


def pretzel(c: Canvas, colour: str) -> None:
    path = "-3.2,1 1,5 1.6,9 5,9.6 6.6,5 3.5,0.6 -3.5,0.6 -6.6,5 -5,9.6 -1.6,9 -1,5 3.2,1"
    c.curve(dark(colour, 0.2), 1.6, path)
    c.at(-0.1, 0.15).curve(colour, 1.15, path)
    for x, y in smooth(path, closed=False)[8:-8:5]:
        c.oval(CREAM, x, y + 0.2, 0.17)


def ham(c: Canvas, colour: str) -> None:
    c.line(WALNUT, 0.15, "0,9 0,13")
    c.line(CREAM, 0.7, "0,7 0,9.5")
    for x in (-0.35, 0.35):
        c.oval(CREAM, x, 9.7, 0.45)
    c.vase(colour, "1.5,0 3.2,1.4 2.7,4.6 0.8,7 0.7,8.3")
    c.oval(CREAM, 0, 1.7, 2.5, 1.7)
    c.oval("#e2737a", 0, 1.7, 2.1, 1.35)
    c.oval(WHITE, 0, 1.7, 0.5, 0.4)


def sausages(c: Canvas, colour: str) -> None:
    c.line(WALNUT, 0.15, "-0.5,9 0,13 0.5,9")
    for side in (-1, 1):
        for x, y, turn in ((0.7, 8.7, 9), (1.1, 6.1, 5), (1.15, 3.5, -4), (0.7, 1.1, -20)):
            c.at(side * x, y, turn=side * turn).block(colour, -0.55, -1.3, 0.55, 1.3, 0.54)


def steak(c: Canvas, colour: str = RED) -> None:
    outline = "-5.5,1 -5.5,6 0,7.4 5,6 5.8,2.5 2,1.8 -1,-0.6"
    c.blob(CREAM, outline)
    c.at(0, 0.55, 8.5).form(colour, outline)
    c.curve(CREAM, 0.3, "-2,5.8 -1.2,3.6 -2,1")
    c.curve(CREAM, 0.3, "-1.4,3.7 1,4.4 4,3.6")
    c.oval(WHITE, -1.3, 3.8, 0.8)


def pig(c: Canvas, colour: str) -> None:
    for x in (-4, -2.3, 1.6, 3.2):
        c.box(dark(colour, 0.12), x - 0.6, 0, x + 0.6, 3, 0.3)
    c.curve(colour, 0.35, "-5,5.5 -6.6,6 -6.4,7.4 -5.5,6.6 -7.2,6.4")
    c.ball(colour, 0, 4.8, 5.6, 3.4)
    c.box(colour, 4, 3.7, 6.8, 5.7, 0.5)
    c.oval(dark(colour), 6.7, 4.7, 0.35, 0.95)
    c.poly(dark(colour), "2.4,7 4.4,8.8 4,6.3")
    c.oval(INK, 4.4, 5.6, 0.28)


def fish(c: Canvas, colour: str) -> None:
    """It lies along x, centred on the origin."""
    c.poly(dark(colour, 0.15), "-3,0 -5.3,1.8 -4.7,0 -5.3,-1.8")
    c.poly(dark(colour, 0.15), "1.6,1.4 -0.4,2.7 -1.8,0.9 -1.6,-0.9 -1.3,-2 0.4,-1.2")
    c.form(colour, "5,0 5,0 3,1.9 -0.5,1.8 -3.8,0.2 -3.8,-0.2 -0.5,-1.8 3,-1.8")
    c.blob(light(colour, 0.7), "4.8,-0.15 4.8,-0.15 0,-0.1 -3.4,-0.2 -0.5,-1.7 3,-1.7")
    c.curve(dark(colour), 0.15, "2.7,1.1 2,0 2.7,-1.1")
    c.poly(dark(colour, 0.1), "1.8,-0.2 0.3,0.1 0.6,-0.9")
    c.oval(WHITE, 3.5, 0.4, 0.42)
    c.oval(INK, 3.55, 0.4, 0.23)


def crab(c: Canvas, colour: str = RED) -> None:
    for flip in (False, True):
        half = c.at(0, 0, flip=flip)
        for y in (1.6, 2.6, 3.6):
            half.line(
                dark(colour, 0.12), 0.5, [(2, y + 0.4), (3.6 + y / 3, y), (4 + y / 2, y - 1.3)]
            )
        half.line(colour, 0.7, "2,4 4,5.4 3.8,6.6")
        half.poly(colour, [(3.6, 7), *arc(3.6, 7.2, 1.4, 1.6, 140, 450)], shaded=True)
        half.oval(INK, 0.8, 5.4, 0.35)
    c.ball(colour, 0, 3.2, 3.2, 2.1)


def fruit(c: Canvas, colour: str) -> None:
    c.ball(colour, 0, 5, 5)
    c.at(1, 9, turn=30).oval(GREEN, 0, 0, 1.8, 0.8)


def cabbage(c: Canvas, colour: str = LIME) -> None:
    for x in (-2, 2):
        c.ball(dark(colour, 0.2), x, 4.5, 3.8, 4.5)
    c.ball(light(colour, 0.15), 0, 5.5, 4)
    c.curve(light(colour, 0.6), 0.5, "0,2 -1,5 1,8.5")


def carrot(c: Canvas, colour: str) -> None:
    for x in (-1.2, 0, 1.2):
        c.at(0, 6.5, turn=x * 20).oval(GREEN, 0, 1.9, 0.5, 2)
    c.vase(colour, "0.1,0 0.9,3.5 1.3,7.2")
    for y in (3, 4.4, 5.8):
        c.line(dark(colour, 0.18), 0.15, [(-0.6, y), (0.2, y)])


def bananas(c: Canvas, colour: str) -> None:
    for turn in (28, 8, -12, -32):
        one = c.at(0, 10, turn=turn)
        one.form(colour, "0,0 -2.8,-3 -2.4,-8 2,-10 2,-10 -0.3,-7 -0.7,-3 0.5,0")
        one.oval(WALNUT, 1.8, -9.8, 0.3)
    c.line(WALNUT, 0.8, "0,9.6 0,11")


def grapes(c: Canvas, colour: str) -> None:
    c.line(WALNUT, 0.4, "0,8 0.4,11")
    for level, count in enumerate((1, 2, 3, 4, 3)):
        for x in spread(-count * 0.9, count * 0.9, count):
            c.ball(colour, x, 1 + level * 1.55, 1.08)
    c.form(LIME, "0,9 1,11 3,10.6 5,8.6 5,8.6 2,7.6")


def garlic(c: Canvas, colour: str) -> None:
    c.line(GOLD, 0.4, "0,1 0,13")
    for index in range(7):
        c.at(0.8 - index % 2 * 1.6, index * 1.25).vase(colour, "0.8,0 1.6,1.2 0.3,2.2 0.1,2.9")


def heap(c: Canvas, thing: Thing, colour: str, counts: Sequence[int], size: float) -> None:
    for level, count in reversed(list(enumerate(counts))):
        for x in spread(-count * size / 2, count * size / 2, count):
            thing(c.at(x, level * size * 0.68, size, c.random.uniform(-8, 8)), colour)


def crate(c: Canvas, thing: Thing, colour: str, size: float = 7.5) -> None:
    across = round(30 / size)
    heap(c.at(0, 5), thing, colour, (across, across - 1, across)[: across - 1], size)
    c.box(PINE, -15.5, 0, 15.5, 8)
    c.line(dark(PINE), 0.6, "-15,4 15,4")
    for x in (-15.5, 13):
        c.box(dark(PINE, 0.15), x, 0, x + 2.5, 8)


def cone(c: Canvas, scoops: Sequence[str]) -> None:
    c.poly("#dba25a", "0,0 1.75,5 -1.75,5", shaded=True)
    for y in (1.4, 2.3, 3.2):
        for side in (-1, 1):
            c.line("#b0763a", 0.1, [(side * y * 0.33, y), (-side * (y + 1.6) * 0.33, y + 1.6)])
    for level, colour in enumerate(scoops):
        y = 5.9 + level * 2.1
        for x in (-1.35, -0.45, 0.45, 1.35):
            c.oval(dark(colour, 0.08), x, y - 0.9, 0.6)
        c.ball(colour, 0, y + 0.1, 1.85, 1.6)
    c.ball(RED, 0, 5.8 + len(scoops) * 2.1, 0.45)


def lollipop(c: Canvas, colour: str) -> None:
    c.line(WHITE, 0.35, "0,-2 0,6")
    c.ball(WHITE, 0, 7.3, 2.7)
    turns = around(1, 30) * 3
    spiral = [(x * step / 34, 7.3 + y * step / 34) for step, (x, y) in enumerate(turns)]
    c.line(colour, 0.5, spiral)


def wrapped_sweet(c: Canvas, colour: str) -> None:
    for side in (-1, 1):
        c.poly(light(colour), [(side, 0), (side * 5, 2.1), (side * 4.4, 0), (side * 5, -2.1)])
    c.ball(colour, 0, 0, 2.8, 2.1)
    for x in (-0.9, 0.7):
        c.line(WHITE, 0.45, [(x - 0.3, -1.5), (x + 0.5, 1.5)])
