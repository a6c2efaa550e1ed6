"""Places that look after health, money, letters and books."""

from tools.window_art import colours as k
from tools.window_art import vessels, wares
from tools.window_art.canvas import Canvas, arc, around, dark, light, mirrored
from tools.window_art.fixtures import Scene, counter, row, shelf, wall


def pharmacy(c: Canvas) -> None:
    wall(c, "#d6e8dc")
    for y in (82, 64, 46):
        for left in (0, 76):
            thing = vessels.pill_bottle if y == 64 else vessels.carton
            colours = c.random.sample((k.SKY, k.TEAL, k.CRUST, k.PINK), 3)
            row(c, thing, y, 11, colours, left, left + 24)
            shelf(c, y, k.WHITE, left, left + 24)
    vessels.cross(c.at(50, 71, 46), "#1f9a54")
    counter(c, 15, "#2f9462", k.WHITE)
    vessels.pill_bottle(c.at(24, 14, 29), k.CRUST)
    capsule = c.at(52, 26, turn=32)
    capsule.block(k.WHITE, -14, -5.5, 14, 5.5, 5.4)
    capsule.poly(k.RED, [(0, 5.5), *arc(-8.6, 0, 5.5, 5.5, 90, 270), (0, -5.5)], shaded=True)
    vessels.pill_bottle(c.at(78, 14, 24), k.BLUE)


def clinic(c: Canvas) -> None:
    wall(c, "#86bfd2", floor="#c4d2d2")
    c.box(k.WHITE, 55, 57, 95, 93, 3)
    c.at(75, 60).form(k.RED, mirrored("0,0 0,0 15,13 17,26 6,31 0,23 0,23"))
    c.line(k.WHITE, 1.8, "59,77 67,77 70,83 75,68 79,80 81,77 91,77")
    c.curve(k.SLATE, 1.8, "13,93 7,92 9,76")
    c.curve(k.SLATE, 1.8, "23,93 29,92 27,76")
    c.curve(k.NAVY, 3, "9,78 11,68 25,68 27,78")
    c.curve(k.NAVY, 3, "18,68 17,50 42,48 41,68")
    c.ball(k.SLATE, 41, 72, 6.5)
    c.oval(k.WHITE, 41, 72, 4)
    c.settle()
    c.line(k.SLATE, 1.8, "10,5 10,23 62,23 62,5")
    c.line(k.SLATE, 1.2, "10,12 62,12")
    c.line(k.TEAL, 7, "7,37 22,27 63,27")
    c.line(k.WHITE, 4.5, "10,41 18,35.6")
    c.line(k.WHITE, 1.6, "25,31 60,31")
    doctor = c.at(82, 4)
    for side in (-1, 1):
        doctor.line(k.NAVY, 4.4, [(side * 3, 2), (side * 3, 14)])
        doctor.oval(k.INK, side * 3.8, 0.6, 3.4, 1.6)
        doctor.oval("#c9946c", side * 10.4, 17.5, 1.8, 2.2)
        doctor.line("#e6e2da", 4.2, [(side * 6.4, 36), (side * 9.6, 28), (side * 10.4, 21)])
    doctor.vase(k.WHITE, "8,11 8,11 6.6,26 8,38 3,39")
    vessels.cross(doctor.at(0, 16, 6), k.BLUE)
    doctor.poly(k.TEAL, "-3.4,38.5 3.4,38.5 0,27")
    doctor.ball("#c9946c", 0, 43.5, 4.8, 5.4)
    doctor.poly(k.WALNUT, arc(0, 45, 5, 4.8, 0, 180))
    doctor.curve(k.INK, 0.9, "-4,38 -6,27 0,22 5,27 4,38")
    doctor.oval(k.SLATE, 0, 22, 1.6)


def _coins(c: Canvas, count: int) -> None:
    for level in range(count):
        x = c.random.uniform(-0.6, 0.6)
        c.box(dark(k.GOLD, 0.2), x - 6, level * 3, x + 6, level * 3 + 3, 1)
        c.box(k.YELLOW, x - 6, level * 3 + 0.9, x + 6, level * 3 + 3, 1)


def _banknote(c: Canvas) -> None:
    c.box("#dcecc8", -19, -9, 19, 9, 0.6)
    c.box("#5c9e62", -17.4, -7.4, 17.4, 7.4)
    c.oval("#dcecc8", 0, 0, 5.4, 6.2)
    c.oval(k.GREEN, 0, 1.4, 2.2, 2.6)
    c.poly(k.GREEN, arc(0, -4.8, 3.6, 3.6, 0, 180))
    for x in (-12, 12):
        c.oval("#dcecc8", x, 0, 2)
    c.settle()


def bank(c: Canvas) -> None:
    x: float
    y: float
    wall(c, "#2c5048")
    for x in (0, 100):
        c.block(k.STONE, x - 7, 0, x + 7, 100)
        for dx in (-4, 0, 4):
            c.line(dark(k.STONE, 0.2), 0.7, [(x + dx, 0), (x + dx, 100)])
    c.ball(k.SLATE, 50, 64, 32)
    c.oval(k.STEEL, 50, 64, 27)
    c.oval(dark(k.STEEL, 0.15), 50, 64, 20)
    for x, y in around(23.5, 12):
        c.oval(k.SLATE, 50 + x, 64 + y, 1.3)
    for x, y in around(16, 6):
        c.line(k.INK, 2, [(50, 64), (50 + x, 64 + y)])
        c.ball(k.GOLD, 50 + x, 64 + y, 2.3)
    c.ring(k.INK, 2, 50, 64, 10)
    c.ball(k.GOLD, 50, 64, 4)
    for y in (50, 72):
        c.block(k.STEEL, 15, y, 26, y + 6, 1)
    counter(c, 13, k.WALNUT, k.WHITE)
    # No currency sign, since every other pane would show it backwards.
    for turn in (32, 14, -4):
        _banknote(c.at(26, 25, 10, turn))
    for x, y in ((52, 12), (64, 12), (58, 18)):
        c.poly(k.YELLOW, [(x - 6, y), (x + 6, y), (x + 4.2, y + 6), (x - 4.2, y + 6)], shaded=True)
    _coins(c.at(77, 12), 5)
    _coins(c.at(90, 12), 9)


def _envelope(c: Canvas, colour: str) -> None:
    c.box(colour, -7.5, 0, 7.5, 10, 0.4)
    c.line(dark(colour, 0.2), 0.3, "-7.2,0.3 0,6 7.2,0.3")
    c.poly(dark(colour, 0.1), "-7.4,9.9 7.4,9.9 0,3.8")
    c.line(dark(colour, 0.4), 0.35, "-7.2,9.7 0,3.8 7.2,9.7")
    c.ball(k.RED, 0, 4.2, 1.1)


def post_office(c: Canvas) -> None:
    x: float
    y: float
    wall(c, "#e6b84a", floor=k.STONE)
    c.box(k.NAVY, 0, 60, 100, 96)
    _envelope(c.at(50, 64, 28), k.WHITE)
    for x in (13, 87):
        for y in (65, 80):
            _envelope(c.at(x, y, 11), k.CREAM)
    c.settle()
    c.block(k.RED, 10, 6, 36, 47)
    c.poly(k.RED, arc(23, 47, 15, 9, 0, 180), shaded=True)
    c.box(dark(k.RED), 8, 45, 38, 48, 1)
    c.box(k.INK, 14, 37, 32, 41, 1)
    c.box(k.INK, 8, 3, 38, 10, 1)
    _envelope(c.at(23, 21, 9), k.WHITE)
    for left, low, right, high in ((45, 4, 75, 27), (76, 4, 96, 21), (55, 27, 82, 46)):
        c.settle()
        c.block("#b4804a", left, low, right, high, 0.6)
        x, y = (left + right) / 2, (low + high) / 2
        c.line(k.CREAM, 1, [(x, low + 0.5), (x, high - 0.5)])
        c.line(k.CREAM, 1, [(left + 0.5, y), (right - 0.5, y)])
        c.box(k.WHITE, x + 2.5, y + 2.5, right - 2, high - 2)


def library(c: Canvas) -> None:
    wall(c, "#3e2a22")
    for y in (83, 65, 47, 29, 11):
        wares.spines(c, y, 14, ("#9c3a34", "#3f6c4c", "#3d5680", "#b98a48", "#86502e"))
        shelf(c, y)
    for x in (0, 50, 100):
        c.block(k.OAK, x - 2, 0, x + 2, 100)
    c.settle()
    c.glow(k.INK, 38, 30, 46, 0.6)
    for x in (72, 86):
        c.line("#e2bc80", 2, [(x + 8, 0), (x, 98)])
    for y in range(10, 98, 11):
        c.line("#e2bc80", 1.6, [(80 - y * 0.08, y), (94 - y * 0.08, y)])
    c.settle()
    c.glow("#ffe6a0", 20, 34, 28, 0.55)
    c.box("#6e2c2c", 0, 0, 100, 8.6)
    for x in (7, 67):
        c.block(k.PINE, x - 2, 1, x + 2, 18)
    c.box(k.OAK, 4, 12, 70, 18)
    c.box(k.PINE, 1, 16, 73, 22, 1)
    c.settle()
    c.poly(k.GOLD, arc(18, 21, 6, 3, 0, 180))
    c.line(k.GOLD, 1.6, "18,22 18,44")
    c.oval("#fff4c4", 18, 42, 7, 2.4)
    c.at(18, 42).vase("#2fa868", "13,0 13,0 11,9 4,10")
    wares.open_book(c.at(49, 21, 24), k.GREEN)


def _dumbbell(c: Canvas, colour: str) -> None:
    c.line(k.STEEL, 1.1, "-5,2.5 5,2.5")
    for x in (-3.3, 3.3):
        c.block(colour, x - 1.3, 0, x + 1.3, 5, 0.7)


def gym(c: Canvas) -> None:
    wall(c, "#e08a44", "bricks", k.SLATE)
    c.line(k.WHITE, 2.2, "5,84 95,84")
    for side in (-1, 1):
        for x, half in ((29, 13), (35, 10.5), (40, 7)):
            c.block(k.INK, 50 + side * x - 2.6, 84 - half, 50 + side * x + 2.6, 84 + half, 1.4)
        half_body = c.at(50, 0, flip=side < 0)
        half_body.line("#f2c8a0", 5, "18,68 19,84")
        half_body.line("#f2c8a0", 7.5, "8,60 17.5,67")
        half_body.line("#f2c8a0", 6.5, "4,34 11,22 12,9")
        half_body.box(k.WHITE, 8, 4, 19, 9, 2)
    c.ball("#f2c8a0", 50, 70, 5.4, 6.2)
    c.poly(k.WALNUT, arc(50, 72, 5.5, 5, 0, 180))
    c.at(50, 0).poly(k.NAVY, mirrored("7,40 11,57 9,64 4,64 0,60"), shaded=True)
    c.at(50, 0).poly(k.INK, mirrored("0,31 4,26 12,30 7.5,41"))
    for y, colour in ((44, k.TEAL), (29, k.INK)):
        for x in (14, 86):
            _dumbbell(c.at(x, y, 20), colour)
            shelf(c, y, k.STEEL, x - 12, x + 12)
    for x in (14, 86):
        c.ring(k.INK, 2, x, 18, 4)
        c.ball(light(k.INK, 0.05), x, 10, 7)


SCENES: tuple[Scene, ...] = (pharmacy, clinic, bank, post_office, library, gym)
