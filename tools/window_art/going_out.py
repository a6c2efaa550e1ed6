"""Places to eat, drink, look and stay."""

from tools.window_art import colours as k
from tools.window_art import food, vessels, wares
from tools.window_art.canvas import Canvas, arc, around, dark, light, mirrored, spread
from tools.window_art.fixtures import (
    Scene,
    counter,
    frame,
    oven,
    pendant,
    plinth,
    rope_barrier,
    row,
    shelf,
    wall,
)


def cafe(c: Canvas) -> None:
    wall(c, "#8a5c40", "bricks")
    row(c, vessels.cup, 78, 8, (k.WHITE, k.TEAL, k.YELLOW), 2, 46)
    shelf(c, 78, k.PINE, 2, 46)
    pendant(c, 84, 89, k.TEAL)
    c.block(k.STEEL, 4, 28, 42, 64, 2)
    c.block(k.RED, 3, 53, 43, 66, 2)
    c.box(k.INK, 8, 33, 38, 52)
    for x in (15, 31):
        c.oval(k.WHITE, x, 59.5, 3)
        c.line(k.INK, 0.6, [(x, 59.5), (x + 1.4, 61)])
        c.block(k.STEEL, x - 3.5, 46, x + 3.5, 52, 1)
        c.line(k.CRUST, 0.8, [(x, 46), (x, 39)])
        vessels.cup(c.at(x, 33, 7))
    counter(c, 25, k.TEAL, k.PINE)
    vessels.cup(c.at(66, 22, 35))
    vessels.steam(c.at(65, 62, 23))
    food.croissant(c.at(22, 22, 20), "#dc8c30")


def restaurant(c: Canvas) -> None:
    x: float
    wall(c, "#7d2b33", floor=k.WALNUT)
    c.ball(k.WHITE, 50, 77, 16)
    c.ring(k.GOLD, 0.8, 50, 77, 11)
    c.line(k.CREAM, 2.4, "25,62 25,82")
    c.curve(k.CREAM, 1.5, "21,93 21,81 29,81 29,93")
    c.line(k.CREAM, 1.5, "25,82 25,93")
    c.line(k.CREAM, 2.4, "74,62 74,80")
    c.blob(k.CREAM, "72.8,75 72.8,75 72.8,94 72.8,94 79,88 78.5,75 78.5,75")
    for flip, x in ((False, 5), (True, 95)):
        chair = c.at(x, 3, flip=flip)
        chair.line(k.GOLD, 2, "1,0 2,18 -1,46")
        chair.line(k.GOLD, 2, "2,17 16,17 17,0")
        chair.line(k.RED, 4, "3.5,20 15,20")
        chair.line(k.RED, 3.5, "3.6,28 2,43")
    c.settle()
    c.poly(k.WHITE, "20,33 80,33 83,6 17,6")
    for x in spread(20, 80, 5):
        c.poly("#ddd5c8", [(x, 28), (x + 2, 6), (x - 2, 6)])
    c.oval("#fffdf6", 50, 33, 30, 3.5)
    c.settle()
    c.ball(k.STEEL, 50, 49.5, 2)
    c.poly(k.STEEL, arc(50, 34, 14, 14.5, 0, 180), shaded=True)
    c.line(k.SLATE, 1.6, "34,33.5 66,33.5")
    for x in (27, 73):
        vessels.wine_glass(c.at(x, 32, 20), k.RED)


def pizzeria(c: Canvas) -> None:
    x: float
    y: float
    wall(c, "#3f7048", "bricks")
    oven(c.at(100, 20, 40))
    oven(c.at(0, 20, 40))
    c.settle()
    c.box(k.WHITE, 0, 0, 100, 22)
    for x in range(0, 100, 10):
        c.box(light(k.RED, 0.5), x + 2.5, 0, x + 7.5, 22)
    for y in (2, 12):
        c.box(light(k.RED, 0.5), 0, y, 100, y + 5)
        for x in range(0, 100, 10):
            c.box(k.RED, x + 2.5, y, x + 7.5, y + 5)
    c.settle()
    c.block(k.OAK, 46, 17, 54, 30, 1)
    c.ball(k.WALNUT, 50, 58, 35)
    c.settle()
    for pizza, start, end in ((c.at(50, 58), 90, 390), (c.at(54, 65), 30, 90)):
        for colour, radius in (("#dfa256", 32), (k.RED, 28), ("#f7d470", 25.5)):
            pizza.poly(colour, [(0, 0), *arc(0, 0, radius, radius, start, end)])
    for x, y in (*around(19, 6, 0), *around(8, 2, 170)):
        dx, dy = (54, 65) if x > 0 and y > 10 else (50, 58)
        c.ball(k.RED, dx + x, dy + y, 4.2)
    for x, y in around(17, 6, 30)[2:]:
        c.at(50 + x, 58 + y, turn=x * 5).oval(k.GREEN, 0, 0, 2.8, 1.4)


def pub(c: Canvas) -> None:
    wall(c, "#25493a", "boards")
    row(c, vessels.bottle, 78, 17, (k.CRUST, k.LIME, k.GLASS, k.RED) * 2, 38, 100)
    shelf(c, 78, k.OAK, 38)
    board = c.at(19, 79)
    board.oval(k.INK, 0, 0, 15)
    for step in range(20):
        for radius, pair in ((12.5, (k.RED, k.GREEN)), (10.8, (k.INK, k.CREAM))):
            wedge = arc(0, 0, radius, radius, step * 18, step * 18 + 18)
            board.poly(pair[step % 2], [(0, 0), *wedge])
    board.oval(k.RED, 0, 0, 2)
    counter(c, 23, k.WALNUT, k.OAK)
    c.block(k.GOLD, 19, 23, 24, 42)
    c.block(k.GOLD, 6, 39, 37, 44, 2)
    for x, colour in zip(spread(6, 37, 3), (k.RED, k.CREAM, k.BLUE), strict=True):
        c.line(k.STEEL, 1.8, [(x, 37), (x, 47)])
        if colour != k.CREAM:
            vessels.beer_mug(c.at(x - 1, 23, 11))
        c.at(x, 46).vase(colour, "1,0 2.6,10 1.4,13")
    vessels.beer_mug(c.at(61, 21, 50))
    c.settle()
    c.line(k.GOLD, 1.2, "0,4 100,4")
    for x in spread(0, 100, 3):
        c.line(k.PINE, 1.8, [(x - 7, -2), (x - 5, 10), (x + 5, 10), (x + 7, -2)])
        c.block(k.RED, x - 9, 9, x + 9, 15, 2.8)


def hotel(c: Canvas) -> None:
    x: float
    wall(c, k.NAVY, floor="#8a3438")
    for x, y in ((16, 85), (33, 88), (50, 89), (67, 88), (84, 85)):
        wares.star(c.at(x, y, 15), k.YELLOW)
    c.box(k.WALNUT, 5, 52, 49, 75)
    for x in spread(6, 48, 4):
        c.box(dark(k.WALNUT), x - 4.4, 54, x + 4.4, 73)
        wares.key(c.at(x, 56, 15))
    c.box(k.CREAM, 55, 52, 95, 75, 2)
    wares.bed(c.at(75, 55, 16), k.BLUE, k.NAVY)
    c.settle()
    c.block(k.OAK, 3, 5, 57, 27)
    c.box(k.GOLD, 3, 20, 57, 21)
    shelf(c, 29, k.WHITE, 1, 59)
    c.line(k.GOLD, 1.6, "30,42 30,47 27.5,47 32.5,47")
    c.poly(k.YELLOW, arc(30, 31.5, 12, 12.5, 0, 180), shaded=True)
    c.box(k.INK, 16, 29, 44, 32, 1)
    c.curve(k.GOLD, 2, "63,6 63,38 64,48 94,48 95,38 95,6")
    for left, low, right, high, colour in ((66, 8, 92, 24, k.CLAY), (69, 24, 89, 36, k.TEAL)):
        c.ring(k.CREAM, 1, 79, high, 3)
        c.block(colour, left, low, right, high, 2)
        for x in (left + 4, right - 6):
            c.box(k.CREAM, x, low, x + 2, high)
    c.line(k.GOLD, 2.4, "62,7 96,7")
    for x in (67, 91):
        c.oval(k.INK, x, 3.5, 2.7)


def museum(c: Canvas) -> None:
    x: float
    y: float
    wall(c, "#34585e", floor=k.STONE)
    for x in (0, 100):
        c.block(k.STONE, x - 6, 16, x + 6, 92)
        for dx in (-3.5, 0, 3.5):
            c.line(dark(k.STONE, 0.2), 0.7, [(x + dx, 20), (x + dx, 88)])
        for y in (14, 89):
            c.box(light(k.STONE), x - 8, y, x + 8, y + 5, 1)
    shelf(c, 96, k.STONE)
    c.box(k.SLATE, 10, 14, 68, 24)
    c.curve(k.CREAM, 2.2, "9,48 22,50 36,66 54,66 61,76 66,79")
    for x, y, drop in ((16, 49.5, 3), (21, 52, 4), (26, 56, 5), (31, 60, 5)):
        c.line(k.CREAM, 1.3, [(x - 1, y + 2.5), (x + 1, y - drop)])
    for x, y, drop in ((42, 66, 13), (46.5, 66.5, 16), (51, 68, 16), (55.5, 70, 14)):
        c.curve(k.CREAM, 1.7, [(x - 1, y + 3), (x + 3, y - drop / 2), (x + 1, y - drop)])
    c.line(k.STONE, 2.6, "36,60 33,45 25,35 27,25 33,25")
    c.line(k.CREAM, 3, "36,61 44,45 38,34 43,25.5 51,25.5")
    c.line(k.CREAM, 1.5, "58,68 62,59 67,60")
    c.form(k.CREAM, "62,76 62,88 72,89 89,83 89,77 89,77 70,77")
    c.line(k.CREAM, 2.6, "65,77 70,71 84,68")
    for x in (74, 78, 82, 86):
        c.poly(k.WHITE, [(x - 1.4, 77.5), (x, 73.5), (x + 1.4, 77.5)])
    c.oval(k.INK, 69, 83.5, 2.4)
    c.oval(k.SLATE, 77, 82, 2.4, 1.4)
    plinth(c, 79, 27, 8, k.WHITE)
    vessels.urn(c.at(79, 27, 28), k.ORANGE)
    rope_barrier(c, k.RED)


def gallery(c: Canvas) -> None:
    wall(c, "#ece8e0", floor=k.PINE)
    shelf(c, 98, k.INK)
    for x in (30, 80):
        c.glow("#ffffff", x, 80, 26, 0.6)
        c.poly(k.INK, [(x - 1.5, 96), (x + 1.5, 96), (x + 3, 91), (x - 3, 91)])
    frame(c, 8, 40, 54, 83, k.SKY)
    c.oval(k.YELLOW, 43, 73, 5.5)
    c.poly("#5a6ea6", "8,40 8,56 23,75 36,57 43,63 54,52 54,40")
    c.poly(k.WHITE, "17.5,68 23,75 28,68 25,69 23,66 20,69")
    c.blob(k.GREEN, "8,40 8,40 8,52 8,52 26,55 40,45 54,50 54,50 54,40 54,40")
    frame(c, 67, 57, 92, 85, "#37484a")
    c.poly(k.RED, arc(79.5, 57, 10, 11, 0, 180), shaded=True)
    c.oval(k.WALNUT, 79.5, 75, 6, 7.5)
    c.ball("#ecc29a", 79.5, 73.5, 4.2, 5.6)
    c.box(k.INK, 66, 25, 93, 49)
    c.box(k.WHITE, 67, 26, 92, 48)
    c.box(k.RED, 76, 35, 92, 48)
    c.box(k.BLUE, 67, 26, 76, 35)
    c.box(k.YELLOW, 86, 26, 92, 35)
    for path in ("76,26 76,48", "67,35 92,35", "86,26 86,35"):
        c.line(k.INK, 1, path)
    c.settle()
    for x in (16, 46):
        c.line(k.INK, 1.6, [(x, 5), (x, 15)])
    c.block(k.SLATE, 11, 14, 51, 20, 2)


def cinema(c: Canvas) -> None:
    x: float
    wall(c, "#2c2440")
    c.glow(k.SKY, 50, 66, 50, 0.4)
    c.box("#e6eef0", 14, 42, 86, 90, 1)
    for x, y, radius in ((36, 76, 9), (55, 75, 8)):
        c.oval(k.INK, x, y, radius)
        for dx, dy in around(radius * 0.55, 5):
            c.oval(k.WHITE, x + dx, y + dy, radius * 0.22)
    c.box(k.INK, 31, 50, 60, 67, 2)
    c.poly(k.INK, "57,58 73,67 73,50")
    for x, flip in ((0, False), (100, True)):
        for reach, colour in ((19, k.RED), (13, dark(k.RED)), (7, k.RED)):
            fold = [
                (0, 100),
                (reach, 100),
                (reach, 70),
                (reach * 0.55, 50),
                (reach * 0.7, 0),
                (0, 0),
            ]
            c.at(x, 0, flip=flip).poly(colour, fold)
    shelf(c, 94, k.GOLD)
    c.box(k.WINE, 0, 94, 100, 100)
    for x in spread(0, 100, 12):
        c.oval("#fff0b0", x, 97, 1.6)
    for y, count, colour in (
        (34, 7, dark(k.RED, 0.35)),
        (24, 6, dark(k.RED, 0.15)),
        (12, 5, k.RED),
    ):
        for x in spread(0, 100, count):
            c.block(colour, x - 46 / count, y - 18, x + 46 / count, y, 4)
        c.settle()
    tub = c.at(78, 2)
    food.heap(tub.at(0, 24), lambda v, col: v.ball(col, 0, 5, 6), "#fbe6a0", (5, 4, 3), 5.4)
    tub.poly(k.WHITE, mirrored("9,0 13,26"))
    for x in (-7, 0, 7):
        tub.poly(k.RED, [(x - 1.7, 0), (x + 1.7, 0), (x * 1.45 + 2.4, 26), (x * 1.45 - 2.4, 26)])


SCENES: tuple[Scene, ...] = (cafe, restaurant, pizzeria, pub, hotel, museum, gallery, cinema)
