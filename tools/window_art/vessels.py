"""Cups, bottles and jars. Each is about 10 units tall, and stands on the origin."""

from tools.window_art.canvas import Canvas, arc, dark, light, spread
from tools.window_art.colours import CREAM, GLASS, GOLD, GREEN, OAK, SLATE, WHITE, WINE


def cup(c: Canvas, colour: str = WHITE) -> None:
    c.ball(colour, 0, 1, 8.4, 1.3)
    c.ring(dark(colour, 0.08), 1.1, 6.2, 6, 2.1)
    c.vase(colour, "2.5,1 5.5,3 6,9 6,9")
    c.oval(light(colour, 0.5), 0, 9, 6, 1.7)
    c.oval("#63371f", 0, 8.9, 5.3, 1.25)


def steam(c: Canvas, colour: str = CREAM) -> None:
    for x, y in ((-3.6, 0), (0, 1), (3.6, 0)):
        c.at(x, y).curve(colour, 1, "0,0 -1.6,2.6 1.6,6 0,9")


def bottle(c: Canvas, colour: str) -> None:
    c.vase(colour, "1.3,0 1.35,0.2 1.35,5.6 1.3,6.4 0.45,7.2 0.45,10 0.45,10")
    c.box(CREAM, -1.33, 1.6, 1.33, 4.5)
    c.oval(WINE, 0, 3.05, 0.6)
    c.box(GOLD, -0.5, 8.6, 0.5, 10)
    c.line(light(colour, 0.45), 0.25, "-0.8,5 -0.8,5.9")


def wine_glass(c: Canvas, colour: str = WINE) -> None:
    c.oval(GLASS, 0, 0.3, 1.9, 0.4)
    c.line(GLASS, 0.45, "0,0.4 0,5")
    c.vase(GLASS, "0.6,4.2 2.9,5.6 2.5,8.6 2,10 2,10")
    c.poly(colour, arc(0, 7.4, 2.35, 2.7, 180, 360))


def beer_mug(c: Canvas, colour: str = "#eda528") -> None:
    c.curve(GLASS, 0.9, "3,7 5.8,7.2 5.8,2 3,2.2")
    c.box(GLASS, -3.3, 0, 3.3, 8.5, 0.7)
    c.block(colour, -2.9, 0.8, 2.9, 8.5, 0.4)
    for x in (-1.7, 0, 1.7):
        c.line(light(colour, 0.4), 0.55, [(x, 1.9), (x, 6.2)])
    for x, y, radius in ((-2.6, 8.5, 1.2), (2.5, 8.5, 1.2), (-1, 9, 1.5), (1, 8.9, 1.4)):
        c.oval(WHITE, x, y, radius)
    c.line(WHITE, 1, "-2.7,8 -2.7,6.2")


def barrel(c: Canvas, colour: str = OAK) -> None:
    c.vase(colour, "3.3,0 3.3,0 4.7,5 3.3,10 3.3,10")
    for x in (-2.4, -0.8, 0.8, 2.4):
        c.curve(dark(colour), 0.14, [(x * 0.8, 0), (x * 1.15, 5), (x * 0.8, 10)])
    for y, half in ((1, 3.65), (3, 4.2), (7, 4.2), (9, 3.65)):
        c.box(SLATE, -half, y - 0.3, half, y + 0.3)


def amphora(c: Canvas, colour: str) -> None:
    for side in (-1, 1):
        c.at(0, 0, flip=side < 0).curve(dark(colour, 0.12), 0.42, "0.5,9 2.1,9.4 1.8,6.4")
    c.vase(colour, "0.25,0 0.5,1 1.9,3.2 2.4,6.4 0.65,7.4 0.65,9.8")
    c.box(light(colour, 0.15), -1, 9.5, 1, 10, 0.2)
    c.line(dark(colour, 0.3), 0.2, "-2,5.6 2,5.6")


def urn(c: Canvas, colour: str) -> None:
    for x in (-2.6, 2.6):
        c.ring(dark(colour, 0.15), 0.5, x, 7.6, 1.2)
    c.vase(colour, "2,0 2,0.5 0.9,1 3.2,3 3.9,6.3 1.4,7.8 1.5,9 2.6,10 2.6,10")
    c.poly("#38252a", "-3.25,4 3.25,4 3.5,5.2 3.4,6.1 -3.4,6.1 -3.5,5.2")
    for x in spread(-3.1, 3.1, 4):
        c.at(x, 5).line(light(colour), 0.22, "-0.7,-0.5 -0.5,-0.5 -0.5,0.6 0.5,0.6 0.5,-0.2 0,-0.2")


def jug(c: Canvas, colour: str) -> None:
    c.curve(dark(colour, 0.12), 0.8, "1,8.6 5,9 4.6,5 2.6,3.6")
    c.form(
        colour, "-2,0 -2,0 -4.2,4 -1.2,7.4 -2.8,10 -2.8,10 1.9,9.7 1.9,9.7 1.2,7.4 4.2,4 2,0 2,0"
    )
    c.line(light(colour, 0.5), 0.5, "-3,4 3,4")


def bowl(c: Canvas, colour: str) -> None:
    c.box(dark(colour), -2, 0, 2, 1)
    c.poly(colour, arc(0, 5, 5, 4.5, 180, 360), shaded=True)
    c.oval(light(colour), 0, 5, 5, 1.1)
    c.oval(dark(colour, 0.45), 0, 5, 4.4, 0.75)


def goblet(c: Canvas, colour: str) -> None:
    c.vase(colour, "2.6,0 2.6,0.5 0.5,1 0.5,4 3.2,5 3.6,9.4 3.6,9.4")
    c.oval(light(colour), 0, 9.3, 3.6, 1)
    c.oval(WINE, 0, 9.3, 3, 0.7)


def jar(c: Canvas, colour: str) -> None:
    c.ball(dark(colour), 0, 9.8, 0.7)
    c.poly(colour, arc(0, 8, 2.4, 1.5, 0, 180), shaded=True)
    c.vase(CREAM, "1.8,0 1.8,0 3.4,2 3.6,6 1.9,7.4 2.2,8")
    for y, half in ((1.3, 2.5), (6.7, 2.6)):
        c.line(colour, 0.8, [(-half, y), (half, y)])
    c.at(0, 4, turn=-35).oval(GREEN, 0, 0, 1, 1.9)
    c.line(dark(GREEN), 0.25, "-1.3,2.2 0.6,4.9")


def sweet_jar(c: Canvas, colour: str) -> None:
    c.block(GLASS, -3.6, 0, 3.6, 8.6, 1.2)
    for level in range(4):
        for x in spread(-3.1 + level % 2 * 0.7, 3.1 - level % 2 * 0.7, 4 - level % 2):
            c.ball(c.random.choice((colour, colour, light(colour))), x, 1.3 + level * 1.55, 0.95)
    c.block(colour, -2.8, 8.4, 2.8, 9.8, 0.4)


def carton(c: Canvas, colour: str) -> None:
    c.block(colour, -3.3, 0, 3.3, 10)
    c.box(WHITE, -3.3, 6.6, 3.3, 8.2)
    c.oval(light(colour, 0.65), 0, 3.4, 1.7)


def tin(c: Canvas, colour: str) -> None:
    c.block("#c6ccd0", -4, 0, 4, 10, 0.5)
    c.block(colour, -4, 1.2, 4, 8.4)
    c.oval(WHITE, 0, 4.8, 2.2, 1.6)


def pill_bottle(c: Canvas, colour: str) -> None:
    c.block(colour, -2.8, 0, 2.8, 8.2, 0.9)
    c.block(WHITE, -2.3, 8, 2.3, 10, 0.3)
    c.box(WHITE, -2.8, 2, 2.8, 6.2)
    cross(c.at(0, 4.1, 3), "#2fa060")


def cross(c: Canvas, colour: str) -> None:
    """It is centred on the origin."""
    c.box(colour, -5, -1.75, 5, 1.75, 0.3)
    c.box(colour, -1.75, -5, 1.75, 5, 0.3)
