"""Things that more than one shop sells. Each is about 10 units tall, and stands on the origin."""

from collections.abc import Sequence

from tools.window_art.canvas import Canvas, arc, around, dark, light, mirrored
from tools.window_art.colours import CREAM, GOLD, GREEN, INK, LIME, PINE, STEEL, WHITE


def spines(
    c: Canvas, y: float, height: float, colours: Sequence[str], left: int = 0, right: int = 100
) -> None:
    x = float(left)
    while x < right - 1:
        end = min(right, x + c.random.uniform(2.6, 4.4))
        top, colour = y + height * c.random.uniform(0.76, 1), c.random.choice(colours)
        c.block(colour, x, y, end - 0.3, top)
        for band in (y + 2, top - 3):
            c.box(light(colour, 0.5), x, band, end - 0.3, band + 0.8)
        x = end


def book_stack(c: Canvas, colours: Sequence[str]) -> None:
    for level, colour in enumerate(colours):
        book = c.at(c.random.uniform(-0.6, 0.6), level * 2.5)
        book.box(colour, -5, 0, 5, 2.45, 0.5)
        book.box(CREAM, -3.9, 0.55, 5, 1.9, 0.2)


def open_book(c: Canvas, colour: str) -> None:
    c.box(colour, -7.6, 0, 7.6, 9.2, 0.4)
    for flip, paper in ((False, WHITE), (True, "#ece2cc")):
        page = c.at(0, 0, flip=flip)
        page.blob(paper, "0,0.4 0,0.4 3,1.5 7,0.8 7,0.8 7,9.7 7,9.7 3,10.6 0,9.2 0,9.2")
        for y in (2.6, 4, 5.4, 6.8, 8.2):
            page.curve("#9a9088", 0.32, [(1, y - 0.3), (3, y + 0.35), (6, y)])
    c.poly("#cc4438", "-0.3,9.2 0.3,9.2 0.5,-1.2 0,-0.7 -0.5,-1.2")


def boot(c: Canvas, colour: str) -> None:
    c.form(colour, "-4,1 -4,1 -3.6,5 -4,10 -4,10 0.4,10 0.4,10 0.2,4.4 5,3.2 5.2,1 5.2,1")
    c.poly(dark(colour, 0.6), "-4.1,0 -1.5,0 -1.4,0.6 0,0.2 5.3,0.2 5.3,1.2 -4.1,1.2")
    c.box(light(colour, 0.25), -4.1, 8.8, 0.5, 10, 0.2)
    for y in (4.4, 5.6, 6.8, 8):
        c.line(CREAM, 0.3, [(-1, y - 0.3), (0.3, y)])


def finger_ring(c: Canvas, colour: str) -> None:
    c.ring(dark(GOLD, 0.15), 1.1, 0, 3.4, 2.9)
    c.ring(light(GOLD, 0.2), 0.6, -0.12, 3.5, 2.9)
    c.poly(colour, mirrored("0,5.8 2.7,8.5 1.6,10"))
    c.poly(light(colour, 0.6), "-2.7,8.5 -1.6,10 1.6,10 2.7,8.5")
    c.poly(dark(colour, 0.18), "0,5.8 1,8.5 2.7,8.5")
    c.poly(light(colour, 0.85), "0,5.8 -1,8.5 0,10 1,8.5")


def necklace_bust(c: Canvas, colour: str, beads: str, gem: str) -> None:
    c.vase(colour, "2.4,0 2.4,0 2.6,2 4.8,6.6 1.4,7.6 1.3,10 1.3,10")
    for x, y in arc(0, 7.5, 2.3, 3.4, 180, 360)[::4]:
        c.ball(beads, x, y, 0.43)
    c.oval(GOLD, 0, 2.9, 0.95, 1.2)
    c.ball(gem, 0, 2.9, 0.65, 0.9)


def sparkle(c: Canvas, colour: str = WHITE) -> None:
    c.poly(colour, mirrored("0,5 0.9,0.9 5,0 0.9,-0.9 0,-5"))


def star(c: Canvas, colour: str) -> None:
    pairs = zip(around(5, 5, 90), around(2.1, 5, 126), strict=True)
    c.poly(colour, [point for pair in pairs for point in pair])


def hammer(c: Canvas, colour: str = PINE) -> None:
    c.block(colour, -0.5, 0, 0.5, 9, 0.4)
    c.form(STEEL, "-2.6,8.2 -2.6,8.2 -2.6,10 -2.6,10 1.8,10.2 3.4,7.8 3.4,7.8 1.2,8.6 0.6,8.2")


def scissors(c: Canvas, colour: str) -> None:
    for flip in (False, True):
        half = c.at(0, 4.4, turn=-22 if flip else 22, flip=flip)
        half.poly(light(STEEL, 0.5) if flip else STEEL, "-0.45,-1.4 0.4,-1.4 0.6,2 -0.3,6", True)
        half.line(colour, 0.6, "0,-1 0.1,-2")
        half.ring(colour, 0.55, 0.4, -3.1, 1.15)
    c.oval(INK, 0, 4.4, 0.25)


def key(c: Canvas, colour: str = GOLD) -> None:
    c.ring(colour, 1, 0, 8, 1.7)
    c.line(colour, 0.9, "0,6 0,0.4")
    for y in (0.8, 2.4):
        c.line(colour, 0.8, [(0, y), (1.7, y)])


def plant(c: Canvas, colour: str) -> None:
    for turn in (-48, 48, -24, 24, 0):
        c.at(0, 2.6, turn=turn).ball(LIME if abs(turn) == 24 else GREEN, 0, 3.8, 0.8, 3.6)
    c.poly(colour, "-1.4,0 1.4,0 1.9,3.4 -1.9,3.4", shaded=True)


def bed(c: Canvas, colour: str, wood: str) -> None:
    c.block(wood, -10, 0, -8.8, 9.4, 0.3)
    c.block(wood, 8.8, 0, 10, 6.6, 0.3)
    for x, y in ((-9.4, 9.7), (9.4, 6.9)):
        c.ball(wood, x, y, 0.85)
    c.box(wood, -9, 1.5, 9, 3)
    c.box(WHITE, -8.8, 3, 8.8, 5.2, 0.6)
    c.at(-6.2, 6, turn=-8).block(WHITE, -2.5, -1.1, 2.5, 1.2, 1)
    c.block(colour, -3.4, 2.2, 8.8, 6.1, 0.9)
    c.box(light(colour, 0.65), -3.6, 2.2, -1.6, 6.2, 0.5)
