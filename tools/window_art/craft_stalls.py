"""Crafts in a town without glass or electric light."""

from tools.window_art import colours as k
from tools.window_art import vessels, wares
from tools.window_art.canvas import Canvas, arc, dark, light, mirrored, spread
from tools.window_art.fixtures import (
    Scene,
    beam,
    counter,
    oil_lamp,
    oven,
    row,
    shelf,
    stone_counter,
    wall,
)


def potter(c: Canvas) -> None:
    wall(c, "#e0cca4", floor=k.OAK)
    beam(c)
    row(c, vessels.jug, 74, 18, (k.CLAY, k.TEAL, "#a04a30", k.CRUST, k.CLAY))
    shelf(c, 74)
    for left in (0, 70):
        row(c, vessels.bowl, 56, 13, (k.CLAY, k.BLUE), left, left + 30)
        shelf(c, 56, k.OAK, left, left + 30)
    c.ball(k.SLATE, 50, 5, 19, 4)
    c.block(k.WALNUT, 47, 5, 53, 18)
    c.ball(k.STONE, 50, 19, 20, 3.5)
    c.settle()
    vessels.urn(c.at(50, 20, 48), "#d2703a")
    vessels.jug(c.at(17, 5, 32, flip=True), "#a04a30")
    vessels.urn(c.at(84, 5, 33), k.CRUST)


def _bolt(c: Canvas, colour: str) -> None:
    c.block(colour, -14, 0, 14, 8, 3.5)
    c.oval(light(colour, 0.35), 10.5, 4, 3.9)
    c.curve(dark(colour), 0.6, "10.5,4 12,5 10,7 7.5,4 11,1 13.5,4")


def cloth_shop(c: Canvas) -> None:
    wall(c, "#d8c8ac")
    beam(c)
    shelf(c, 91, k.WALNUT)
    for x, colour, low in ((11, k.RED, 48), (89, k.BLUE, 48), (30, k.GOLD, 56), (70, k.GREEN, 56)):
        c.box(colour, x - 9, low, x + 9, 93, 1)
        for dx in (-4, 3):
            c.poly(dark(colour, 0.2), [(x + dx, 90), (x + dx + 1.6, low), (x + dx - 1.6, low)])
        c.box(k.CREAM, x - 9, low + 4, x + 9, low + 6)
        for tassel in spread(x - 9, x + 9, 7):
            c.line(colour, 0.8, [(tassel, low), (tassel, low - 3)])
    counter(c, 13, k.WALNUT, k.OAK)
    tunic = c.at(50, 14)
    tunic.line(k.WALNUT, 2, "0,0 0,62")
    tunic.poly(k.PURPLE, mirrored("15,7 9,34 10,48 18,43 23,53 11,62 5,63 0,57"), shaded=True)
    tunic.line(k.GOLD, 2, "-8.6,34 8.6,34")
    tunic.line(k.GOLD, 2, "-13.4,11 13.4,11")
    for level, (left, right) in enumerate(((k.TEAL, k.RED), (k.ORANGE, k.WHITE), (k.WINE, k.GOLD))):
        _bolt(c.at(17, 13 + level * 8), left)
        _bolt(c.at(83, 13 + level * 8, flip=True), right)


def smith(c: Canvas) -> None:
    wall(c, "#4a3e42", "bricks", "#8a6a50")
    c.glow(k.ORANGE, 50, 30, 60, 0.95)
    beam(c)
    c.box("#c98a54", 12, 14, 88, 42)
    for level, y in enumerate(range(15, 41, 7)):
        for x in spread(12 + level % 2 * 7.6, 88 - level % 2 * 7.6, 5 - level % 2):
            c.box("#e6ae72", x - 7, y, x + 7, y + 5.8, 1)
    oven(c.at(50, 42, 36), "#b8663c")
    for x in (33, 50, 67):
        c.line(k.STEEL, 2.8, arc(x, 86, 4.8, 6, 130, 410))
    sword = c.at(10, 44, 8.6)
    sword.poly(light(k.STEEL), mirrored("0,0 3,6 3,43"), shaded=True)
    sword.line(k.OAK, 3, "0,44 0,54")
    sword.line(k.GOLD, 2.4, "-6.5,44 6.5,44")
    sword.ball(k.GOLD, 0, 55, 2.6)
    c.block(k.PINE, 86.5, 50, 90.5, 86, 1)
    c.block(k.STEEL, 79.5, 80, 97.5, 90, 1)
    c.settle()
    c.block(k.WALNUT, 30, -2, 74, 10, 1)
    anvil = (
        "34,9 70,9 70,13 61,18 61,26 70,31 80,32 80,41 33,41 33,39 14,39 24,32 43,27 43,18 34,13"
    )
    c.poly("#343a48", anvil, shaded=True)
    c.poly(k.STEEL, "14,39 33,39 33,38 80,38 80,41.5 33,41.5 33,40")


def _sandal(c: Canvas, colour: str) -> None:
    sole = "0,-0.3 1.5,0.6 1.1,4 2.2,7 1.2,10 -1.4,10.3 -2,7 -1.1,4 -1.5,0.6"
    c.form("#e2b87c", sole)
    for path in ("-1.7,5.6 -0.3,8.6 1.7,5.6", "-1.3,2.4 1.3,4.2", "1.3,2.4 -1.3,4.2"):
        c.line(colour, 0.6, path)


def _laced_sandal(c: Canvas, colour: str) -> None:
    c.form("#ecd0a8", "-4,1 -4,1 -3.4,5 -3.8,10 -3.8,10 0,10 0,10 -0.2,4 5,2.2 5,1 5,1")
    c.box(dark(colour), -4.3, 0, 5.4, 1.1, 0.4)
    c.line(colour, 0.6, "-3.6,9 -0.1,7.4 -3.4,5.8 0,4.2 -3.7,1.4")
    c.line(colour, 0.6, "-0.1,9 -3.5,7.4 -0.1,5.8 -3.5,4 0.6,1.2 1.4,3.3 2.6,1.2 3.4,2.6")


def shoe_shop(c: Canvas) -> None:
    wall(c, "#54706a", "boards")
    beam(c)
    for x, colour in zip(spread(0, 100, 3), (k.WALNUT, k.RED, k.WALNUT), strict=True):
        _sandal(c.at(x + 6.5, 64, 28), colour)
        _sandal(c.at(x - 6.5, 64, 28, flip=True), colour)
    shelf(c, 61)
    counter(c, 15, k.WALNUT, k.PINE)
    wares.boot(c.at(23, 14, 40), "#b4642e")
    _laced_sandal(c.at(73, 14, 40), "#8a3424")


def bookshop(c: Canvas) -> None:
    y: float
    wall(c, "#5a3628")
    beam(c)
    for y in (76, 56):
        for x in spread(0, 100, 4):
            if (x < 50) == (y > 60) and 20 < x < 80:
                wares.spines(c, y, 16, (k.RED, k.GREEN, k.BLUE), int(x - 10), int(x + 11))
                continue
            for dx, dy in ((-7, 3.5), (0, 3.5), (7, 3.5), (-3.5, 9.6), (3.5, 9.6)):
                c.ball(k.CREAM, x + dx, y + dy, 3.5)
                c.ring(k.PINE, 0.5, x + dx, y + dy, 2)
                c.oval(k.OAK, x + dx, y + dy, 0.9)
        shelf(c, y)
    for x in range(0, 101, 25):
        c.box(k.OAK, x - 1, 54, x + 1, 95)
    counter(c, 12, "#8f3a2e", k.OAK)
    c.box(k.CREAM, 10, 19, 58, 46)
    for left in (17, 36):
        for y in spread(22, 43, 5):
            c.line(k.OAK, 0.9, [(left, y), (left + c.random.uniform(11, 15), y)])
    for x in (9, 59):
        c.line(k.GOLD, 2.4, [(x, 13), (x, 51)])
        c.block(k.WHITE, x - 4, 17, x + 4, 48, 1.5)
    wares.book_stack(c.at(82, 12, 25), (k.RED, k.BLUE, k.GREEN))
    c.line(k.INK, 4, "80,33 82,33")
    c.form(k.WHITE, "81,34 81,34 82,46 92,53 92,53 89,42")


def _herbs(c: Canvas, colour: str) -> None:
    c.line(k.OAK, 0.4, "0,8 0,12")
    for turn in (-24, 24, -8, 8):
        sprig = c.at(0, 9, turn=turn)
        sprig.line(dark(k.GREEN), 0.25, "0,0 0,-8")
        for y in (-3, -4.6, -6.2, -7.8):
            for side in (-1, 1):
                tone = colour if abs(turn) < 10 else dark(colour, 0.2)
                sprig.at(side * 0.55, y, turn=side * 35).oval(tone, 0, 0, 0.42, 0.95)
    c.line(k.RED, 0.6, "-0.5,8.3 0.5,8.3")


def pharmacy(c: Canvas) -> None:
    wall(c, "#a9b888")
    beam(c)
    row(c, _herbs, 68, 26, (k.GREEN, k.PURPLE, k.GREEN, k.GOLD, k.GREEN))
    for left in (0, 68):
        row(c, vessels.jar, 47, 17, (k.BLUE, k.CLAY), left, left + 32)
        shelf(c, 47, k.OAK, left, left + 32)
    counter(c, 15, "#3f6b45", k.OAK)
    for turn in (20, 45):
        c.at(45, 38, turn=turn).ball(k.GREEN, 0, 8, 3, 8)
    vessels.bowl(c.at(50, 14, 46), "#7d8794")
    c.at(52, 35, turn=-25).vase(k.OAK, "3.5,0 4,4 2,20 3.6,25 2,28")
    vessels.jar(c.at(13, 14, 25), k.TEAL)
    vessels.jar(c.at(87, 14, 25), k.WINE)


def jeweller(c: Canvas) -> None:
    x: float
    wall(c, "#2c3562")
    beam(c)
    for x in (17, 83):
        oil_lamp(c, x, 76)
    for x, y in arc(50, 95, 19, 22, 180, 360)[::3]:
        c.ball(k.YELLOW, x, y, 2.2)
    c.oval(k.GOLD, 50, 67, 4.6, 5.6)
    c.ball(k.RED, 50, 67, 3, 4)
    stone_counter(c, 16)
    c.box(k.WINE, 6, 8, 94, 19)
    c.box(k.GOLD, 6, 8, 94, 9.2)
    c.settle()
    wares.finger_ring(c.at(50, 16, 40), "#38b480")
    wares.necklace_bust(c.at(18, 16, 37), k.STONE, k.GOLD, k.BLUE)
    wares.necklace_bust(c.at(82, 16, 37), "#a03a50", k.WHITE, k.TEAL)
    for x, y in ((34, 60), (67, 58)):
        wares.sparkle(c.at(x, y, 8))


SCENES: tuple[Scene, ...] = (potter, cloth_shop, smith, shoe_shop, bookshop, pharmacy, jeweller)
