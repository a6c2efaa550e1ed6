"""Shops for what people wear, and how they look."""

from tools.window_art import colours as k
from tools.window_art import wares
from tools.window_art.canvas import Canvas, arc, dark, light, mirrored, spread
from tools.window_art.fixtures import Scene, counter, plinth, row, shelf, wall


def _shirt(c: Canvas, colour: str) -> None:
    c.line(k.SLATE, 0.3, "0,9 0,11.5")
    c.poly(colour, mirrored("2.8,0 2.8,6 4.2,5.2 5.4,7.4 3,9.6 1.2,10 0,8.8"), shaded=True)


def _mannequin(c: Canvas) -> None:
    c.oval(k.SLATE, 0, 0, 9, 1.8)
    for side in (-1, 1):
        c.line(k.WHITE, 3.2, [(side * 2.4, 2), (side * 3.4, 40)])
        c.line(k.WHITE, 2.8, [(side * 7, 66), (side * 10.5, 53), (side * 12, 39)])
    c.line(k.WHITE, 3, "0,66 0,75")
    c.ball(k.WHITE, 0, 77, 4.4, 5.6)


def clothes_shop(c: Canvas) -> None:
    wall(c, "#cf9f94", floor=k.PINE)
    shelf(c, 92, k.GOLD)
    _shirt(c.at(50, 67, 21), k.YELLOW)
    shelf(c, 61, k.GOLD, 38, 62)
    _shirt(c.at(50, 37, 20), k.TEAL)
    for level, colour in enumerate((k.BLUE, k.WHITE, k.RED)):
        c.block(colour, 43, 17 + level * 3.5, 57, 20.5 + level * 3.5, 1.5)
    plinth(c, 50, 17, 8, k.WHITE)
    dress, suit = c.at(22, 5), c.at(78, 5)
    _mannequin(dress)
    dress.poly(k.RED, mirrored("0,20 9,20.5 17,23 4.6,52 7,62 7,68 4,69 0,63"), shaded=True)
    for x in (-8, 0, 8):
        dress.poly(dark(k.RED, 0.15), [(x / 4, 48), (x + 1, 21), (x - 1, 21)])
    dress.box(k.INK, -5, 50, 5, 53)
    dress.oval(k.CREAM, 0, 80, 10, 1.7)
    dress.poly(k.CREAM, arc(0, 80, 5, 5, 0, 180), shaded=True)
    _mannequin(suit)
    suit.poly(dark(k.NAVY, 0.1), mirrored("0,34 1.2,3 7,3 8,42"))
    suit.poly(k.NAVY, mirrored("8.5,37 8.5,58 10,41 14.5,41 12,67 3,70"), shaded=True)
    suit.poly(k.WHITE, "-4,70 4,70 0,51")
    suit.poly(k.RED, mirrored("0,52 1.5,57 0.7,66 1.3,69"))


def _high_heel(c: Canvas, colour: str) -> None:
    c.poly(dark(colour), "-5,6.4 -3.2,5.4 -4,0 -4.6,0")
    c.form(
        colour,
        "-4.6,9 -4.6,9 -5.8,6 -2.4,4.6 0,0 1,0 6.4,0 6.4,0 5,1.6 2.6,2.8 2.6,2.8 0.6,2.6 -2,7",
    )


def _trainer(c: Canvas, colour: str) -> None:
    c.form(colour, "-6,1 -6,1 -6,6.4 -5,6 -3,4.6 -1,6.6 -1,6.6 2,3.8 6.2,3 6.4,1 6.4,1")
    c.box(k.WHITE, -6.3, 0, 6.6, 1.4, 0.6)
    for x, y in ((-0.6, 5.5), (0.6, 4.6), (1.8, 3.9)):
        c.line(k.WHITE, 0.45, [(x, y), (x - 1, y - 1.3)])


def shoe_shop(c: Canvas) -> None:
    wall(c, "#e2c9a2")
    row(c, _trainer, 76, 22, (k.BLUE, k.ORANGE, k.GREEN))
    shelf(c, 76, k.WALNUT)
    row(c, _high_heel, 49, 23, (k.INK, k.PURPLE, k.TEAL))
    shelf(c, 49, k.WALNUT)
    counter(c, 9, k.WALNUT, k.OAK)
    wares.boot(c.at(24, 8, 35), "#8e4f2a")
    _high_heel(c.at(72, 8, 38), k.RED)


def jeweller(c: Canvas) -> None:
    wall(c, "#1f3f52")
    c.glow(k.SKY, 50, 62, 38, 0.3)
    counter(c, 18, k.NAVY, "#6a4a7e", 0)
    c.box(k.GOLD, 0, 12.5, 100, 13.5)
    plinth(c, 50, 40, 12, "#6a4a7e")
    wares.finger_ring(c.at(50, 41, 50), "#9fdcf2")
    wares.necklace_bust(c.at(18, 19, 36), "#8a3050", k.WHITE, k.SKY)
    wares.necklace_bust(c.at(82, 19, 36), "#8a3050", k.YELLOW, k.LIME)
    row(c, wares.finger_ring, 17, 14, (k.RED, k.LIME), 39, 61)
    for x, y, size in ((29, 86, 12), (71, 78, 9), (84, 89, 6), (14, 70, 6), (66, 93, 6)):
        wares.sparkle(c.at(x, y, size))


def _spectacles(c: Canvas, colour: str, lens: str = "#dcf0f4") -> None:
    c.curve(colour, 0.35, "-0.8,0.4 0,1 0.8,0.4")
    for side in (-1, 1):
        c.line(colour, 0.4, [(side * 4.3, 0.8), (side * 5.1, 1)])
        c.oval(colour, side * 2.6, 0, 2.1, 1.85)
        c.oval(lens, side * 2.6, -0.03, 1.7, 1.45)
        c.line(light(lens, 0.7), 0.25, [(side * 2.6 - 1, 0), (side * 2.6 - 0.2, 0.8)])


def optician(c: Canvas) -> None:
    x: float
    wall(c, "#8dbfcf")
    _spectacles(c.at(50, 74, 88), k.INK, k.WHITE)
    for x in (27, 73):
        c.oval(k.BLUE, x, 73, 6.5)
        c.oval(k.INK, x, 73, 3.4)
        c.oval(k.WHITE, x - 2, 75.5, 1.4)
    c.box(k.WHITE, 37, 14, 63, 53, 1)
    for y, count, radius in ((45, 1, 4), (34, 2, 2.8), (26, 3, 1.9), (20, 4, 1.2)):
        for x in spread(39, 61, count):
            gap = c.random.choice((0, 90, 180, 270))
            c.line(k.INK, radius * 0.5, arc(x, y, radius, radius, gap + 35, gap + 325))
    for y, left, right in ((42, k.RED, k.WALNUT), (22, k.NAVY, k.PURPLE)):
        _spectacles(c.at(18, y, 28), left)
        _spectacles(c.at(82, y, 28), right, k.SLATE if y > 30 else k.GLASS)
        shelf(c, y - 5.5, k.WHITE, 2, 34)
        shelf(c, y - 5.5, k.WHITE, 66, 98)
    counter(c, 8, k.NAVY, k.WHITE)


def hairdresser(c: Canvas) -> None:
    x: float
    wall(c, "#54466e", floor=k.WHITE)
    for x in range(0, 100, 10):
        c.box(k.INK, x, x % 20 * 0.8, x + 10, x % 20 * 0.8 + 8)
    c.box(k.WHITE, 5, 36, 17, 86)
    for index, y in enumerate(range(34, 82, 8)):
        c.poly((k.RED, k.BLUE)[index % 2], [(5, y), (17, y + 8), (17, y + 12.5), (5, y + 4.5)])
    c.ball(k.WHITE, 11, 92, 4.5)
    for y in (32, 84):
        c.block(k.STEEL, 3.5, y, 18.5, y + 5, 1.5)
    c.box(k.GOLD, 24, 42, 56, 92, 14)
    c.box(k.GLASS, 26, 44, 54, 90, 12)
    c.at(40, 50).vase("#a8502c", "6,2 13,3 10,16 10,30 4,34")
    c.poly(k.TEAL, arc(40, 45, 13, 10, 0, 180))
    c.line("#dcae8c", 4, "40,55 40,62")
    c.ball("#f0c8a4", 40, 67, 6, 8)
    c.blob("#a8502c", "32,68 32,68 35,79 46,79 48,68 48,68 42,74")
    wares.scissors(c.at(79, 45, 50), k.GOLD)
    c.box(k.PINK, 63, 37, 95, 41, 1.5)
    for x in spread(63, 95, 11):
        c.line(k.PINK, 1.4, [(x, 38), (x, 29)])
    c.settle()
    c.oval(k.STEEL, 40, 4, 13, 2.4)
    c.block(k.STEEL, 37.5, 4, 42.5, 18)
    c.block(k.RED, 28, 22, 52, 47, 5)
    c.block(light(k.RED, 0.1), 25, 16, 55, 24, 3)
    for x in (24, 56):
        c.line(k.STEEL, 1.6, [(x, 19), (x, 30)])
        c.box(k.INK, x - 3, 29, x + 3, 33, 1.5)


def launderette(c: Canvas) -> None:
    wall(c, "#62a9cc", "tiles", k.STONE)
    c.curve(k.WHITE, 0.7, "0,95 50,91 100,95")
    row(c, _shirt, 70, 21, (k.WHITE, k.YELLOW, k.PINK, k.WHITE))
    c.settle()
    for x, colour in ((26, k.RED), (74, k.YELLOW)):
        machine = c.at(x, 6)
        machine.box(k.WHITE, -22, 0, 22, 56, 2.5)
        machine.box("#dcdfe0", -22, 44, 22, 45)
        machine.box(k.STEEL, -18, 48, -6, 53, 1)
        machine.box(k.TEAL, -2, 48.5, 8, 52.5)
        machine.ball(k.SLATE, 15, 50.5, 3)
        machine.ball(k.STEEL, 0, 23, 17.5)
        machine.oval(k.NAVY, 0, 23, 13.5)
        machine.poly(k.BLUE, arc(0, 23, 13, 13, 170, 370))
        machine.form(colour, "-10,22 -4,29 1,22 9,24 6,14 -5,14")
        for dx, y, radius in ((5, 30, 2), (-8, 26, 1.5), (8, 24, 2.4)):
            machine.oval(k.GLASS, dx, y, radius)


SCENES: tuple[Scene, ...] = (clothes_shop, shoe_shop, jeweller, optician, hairdresser, launderette)
