"""Shops for the home and for pastimes."""

from tools.window_art import colours as k
from tools.window_art import food, vessels, wares
from tools.window_art.canvas import Canvas, arc, around, dark, light, spread
from tools.window_art.fixtures import Scene, counter, plinth, row, shelf, wall


def _cover(c: Canvas, colour: str) -> None:
    c.box(k.WHITE, -3.2, 0.2, 3.9, 9.7)
    c.box(colour, -3.6, 0, 3.4, 10, 0.3)
    c.box(dark(colour), -3.6, 0, -2.8, 10)
    c.box(k.CREAM, -1.8, 7.2, 2.4, 8.4)
    wares.star(c.at(0.3, 3.8, 4.4), light(colour, 0.6))


def bookshop(c: Canvas) -> None:
    wall(c, "#2d5c60")
    wares.spines(c, 80, 16, (*k.BRIGHT, k.CREAM))
    shelf(c, 80, k.PINE)
    row(c, _cover, 55, 20, (k.RED, k.GOLD, k.BLUE, k.ORANGE, k.PURPLE))
    shelf(c, 55, k.PINE)
    counter(c, 14, k.OAK, k.PINE)
    wares.book_stack(c.at(12, 14, 19), (k.BLUE, k.RED, k.GOLD, k.GREEN, k.ORANGE))
    wares.book_stack(c.at(88, 14, 19), (k.RED, k.LIME, k.PURPLE, k.GOLD, k.BLUE))
    wares.open_book(c.at(50, 15, 33), k.RED)


def _bouquet(c: Canvas, colour: str, pot: str) -> None:
    heads = ((0, 8.8), (-2, 7.8), (2, 7.8), (-1, 6), (1.2, 6))
    for turn in (-42, 42, -20, 20):
        c.at(0, 2.6, turn=turn).ball(k.GREEN, 0, 2.6, 0.6, 2.3)
    for x, y in heads:
        c.line(k.GREEN, 0.22, [(0, 2), (x, y)])
    for x, y in heads:
        tone = light(colour, c.random.choice((0, 0.2)))
        for dx, dy in around(0.72, 6, x * 20):
            c.oval(tone, x + dx, y + dy, 0.46)
        c.oval(k.WALNUT if colour == k.YELLOW else k.YELLOW, x, y, 0.42)
    c.poly(pot, "-1.1,0 1.1,0 1.6,3.3 -1.6,3.3", shaded=True)


def florist(c: Canvas) -> None:
    wall(c, "#b4d0ac", "boards", k.STONE)
    _bouquet(c.at(17, 54, 42), k.PURPLE, k.WHITE)
    _bouquet(c.at(83, 54, 42), "#e0608c", k.WHITE)
    shelf(c, 54, k.WHITE)
    plinth(c, 50, 34, 10, k.OAK)
    _bouquet(c.at(50, 34, 58), k.YELLOW, k.BLUE)
    c.settle()
    _bouquet(c.at(19, 2, 49), k.RED, k.STEEL)
    _bouquet(c.at(81, 2, 49), k.ORANGE, k.STEEL)
    _bouquet(c.at(50, 1, 32), k.WHITE, k.CLAY)


def _teddy(c: Canvas, fur: str) -> None:
    for side in (-1, 1):
        c.ball(fur, side * 1.9, 9.1, 0.95)
        c.oval(k.CREAM, side * 1.95, 9.15, 0.48)
        c.at(side * 2.6, 4, turn=side * 50).ball(fur, 0, 0, 0.85, 1.6)
    c.ball(fur, 0, 3, 2.4, 2.8)
    c.oval(light(fur, 0.5), 0, 2.8, 1.4, 1.7)
    c.ball(fur, 0, 7.3, 2.4, 2.15)
    c.oval(k.CREAM, 0, 6.6, 1, 0.8)
    c.oval(k.INK, 0, 6.9, 0.38, 0.27)
    for side in (-1, 1):
        c.oval(k.INK, side * 0.9, 7.8, 0.24)
        c.ball(fur, side * 2.2, 1.2, 1.25)
        c.oval(k.CREAM, side * 2.2, 1.2, 0.7)
        c.poly(k.RED, [(0, 5.1), (side * 1.4, 5.7), (side * 1.4, 4.4)])


def toy_shop(c: Canvas) -> None:
    wall(c, "#74b6e0", "stripes")
    for x, colour in zip(spread(0, 100, 9), k.BRIGHT * 2, strict=False):
        c.poly(colour, [(x - 5, 100), (x + 5, 100), (x, 91)])
    train = c.at(76, 64)
    train.block(k.RED, -16, 4, 6, 14, 2)
    train.block(k.GREEN, 3, 4, 17, 21)
    train.box(k.CREAM, 7, 13, 13, 18)
    train.box(k.YELLOW, 1, 20, 19, 23, 1)
    train.poly(k.INK, "-12,14 -8,14 -6,21 -14,21")
    for x in (-11, -1, 11):
        train.oval(k.NAVY, x, 4, 4)
        train.oval(k.YELLOW, x, 4, 1.8)
    shelf(c, 64, k.WHITE, 55)
    for x, y, colour in ((10, 79, k.RED), (24, 81, k.YELLOW)):
        c.line(k.WHITE, 0.5, [(x, y), (12, 40)])
        c.ball(colour, x, y, 7, 8.4)
    counter(c, 11, k.RED, k.YELLOW)
    _teddy(c.at(33, 10, 62), "#b97a40")
    blocks = ((71, 10, k.BLUE), (87, 10, k.GREEN), (79, 25, k.RED))
    for x, y, colour in blocks:
        c.block(colour, x - 7.5, y, x + 7.5, y + 15, 1)
        wares.star(c.at(x, y + 7.3), k.WHITE)
    c.poly(k.YELLOW, "70,40 88,40 79,53", shaded=True)


def hardware_shop(c: Canvas) -> None:
    wall(c, "#35515e")
    for x in spread(0, 100, 14):
        for y in spread(30, 100, 10):
            c.oval("#263a46", x, y, 0.6)
    c.settle(0)
    wares.hammer(c.at(16, 47, 46), k.ORANGE)
    c.line(k.STEEL, 4.6, "42,52 42,82")
    c.line(k.STEEL, 4.6, arc(42, 87, 5.2, 5.2, 140, 400))
    c.oval(k.SLATE, 42, 52, 1.3)
    c.line(k.STEEL, 1.8, "59,70 59,93")
    c.block(k.YELLOW, 55.5, 49, 62.5, 70, 2.6)
    teeth = [(75 + step * 0.32 - step % 2 * 2.4, 80 - step * 1.7) for step in range(21)]
    c.poly(light(k.STEEL), [*teeth, (90, 46), (92, 80)])
    c.block(k.RED, 74, 78, 93, 94, 4)
    c.box("#35515e", 78.5, 84, 88.5, 89.5, 2.5)
    counter(c, 12, k.OAK, k.PINE)
    c.curve(k.STEEL, 2, "18,29 18,38 38,38 38,29")
    c.block(k.RED, 6, 11, 50, 31, 2)
    c.box(dark(k.RED), 6, 23, 50, 24.2)
    for x in (14, 39):
        c.box(k.STEEL, x, 20.5, x + 3, 26.5)
    row(c, vessels.tin, 11, 16, (k.BLUE, k.YELLOW), 60, 92)
    vessels.tin(c.at(76, 27, 15), k.LIME)


def _wheel(c: Canvas, x: float, y: float, radius: float) -> None:
    for dx, dy in around(radius, 8):
        c.line(k.SLATE, radius / 55, [(x, y), (x + dx, y + dy)])
    c.ring(k.WHITE, radius / 10, x, y, radius * 0.9)
    c.ring(k.INK, radius / 7, x, y, radius)


def _bicycle(c: Canvas, colour: str) -> None:
    for x in (-5.2, 5.2):
        _wheel(c, x, 3.5, 3.3)
    c.line(colour, 0.55, "-5.2,3.5 -0.8,3.2 3.7,7.6 3.5,8.3 -2.3,8 -5.2,3.5")
    c.line(colour, 0.55, "-0.8,3.2 -2.5,8.8")
    c.line(colour, 0.55, "5.2,3.5 3.3,9")
    c.curve(k.INK, 0.42, "3.3,9 3,10.2 4.2,10 5.4,10 5,8.8")
    c.blob(k.INK, "-4,9 -4,10 -1,9.6 -1,9.1")
    c.oval(k.SLATE, -0.8, 3.2, 0.85)
    c.line(k.INK, 0.3, "-0.8,3.2 -0.2,1.8 0.6,1.8")


def bike_shop(c: Canvas) -> None:
    wall(c, "#e8c468", floor="#a4a49c")
    _bicycle(c.at(30, 65, 29, flip=True), k.BLUE)
    _wheel(c, 79, 79, 11)
    c.settle(0)
    _bicycle(c.at(50, 5, 53), k.RED)


def _guitar(c: Canvas, colour: str) -> None:
    c.vase(colour, "1.2,0 2.4,1 2.2,2.6 1.1,3.3 1.9,4.4 1.2,5.5")
    c.box(k.WALNUT, -0.27, 3.6, 0.27, 9)
    c.block(colour, -0.45, 8.7, 0.45, 10, 0.15)
    c.oval(k.INK, 0, 3.4, 0.62)
    c.box(k.WALNUT, -0.75, 1.3, 0.75, 1.65)
    for x in (-0.13, 0.13):
        c.line(k.CREAM, 0.05, [(x, 1.5), (x, 9)])
    for y in (9, 9.35, 9.7):
        c.line(k.CREAM, 0.14, [(-0.65, y), (0.65, y)])


def _trumpet(c: Canvas) -> None:
    c.curve(k.GOLD, 0.42, "1,0 2.4,0 2.4,-2 -3.4,-2 -3.4,0 -2,0")
    c.line(k.YELLOW, 0.45, "-5,0 2,0")
    c.form(k.YELLOW, "1,0.25 1,0.25 4,0.5 5,2 5,2 5,-2 5,-2 4,-0.5 1,-0.25 1,-0.25")
    c.line(k.CREAM, 0.35, "-5,-0.35 -5,0.35")
    for x in (-1.6, -0.7, 0.2):
        c.line(k.YELLOW, 0.42, [(x, -2.2), (x, 0.8)])
        c.oval(k.CREAM, x, 1.1, 0.36, 0.2)


def music_shop(c: Canvas) -> None:
    x: float
    wall(c, "#4a4a7c", "boards")
    _guitar(c.at(19, 28, 68), "#e6a24e")
    _guitar(c.at(82, 30, 64), k.RED)
    _trumpet(c.at(50, 80, 42, 14))
    c.line(k.PINE, 1.2, "40,59 54,47")
    c.line(k.PINE, 1.2, "61,59 47,47")
    c.block(k.TEAL, 38, 28, 63, 45, 1.5)
    c.line(k.CREAM, 0.7, [(39 + step * 3.85, 43 - step % 2 * 13) for step in range(7)])
    c.line(k.GOLD, 2, "38,29 63,29")
    c.oval(k.WHITE, 50.5, 45, 13, 3)
    c.settle()
    c.box(k.INK, 0, 0, 100, 27)
    c.box(k.RED, 0, 22, 100, 23)
    for index in range(14):
        x = index * 100 / 14
        c.box(k.WHITE, x + 0.3, 4, x + 6.8, 22, 0.5)
    for index in (1, 2, 4, 5, 6, 8, 9, 11, 12, 13):
        c.box(k.INK, index * 100 / 14 - 2, 11, index * 100 / 14 + 2, 22)


def _screen(c: Canvas, half: float, height: float, colour: str) -> None:
    c.box(k.INK, -half - 1.5, -1.5, half + 1.5, height + 1.5, 1.5)
    c.box(colour, -half, 0, half, height)
    c.oval(k.YELLOW, half * 0.35, height * 0.65, min(half, height) * 0.2)
    hills = ((-1, 0), (-1, 0.3), (-0.4, 0.65), (0.2, 0.2), (0.6, 0.4), (1, 0.2), (1, 0))
    c.poly(k.PURPLE, [(x * half, y * height) for x, y in hills])
    c.poly(k.TEAL, [(-half, 0), (half, height * 0.2), (half, 0)])


def electronics_shop(c: Canvas) -> None:
    y: float
    wall(c, "#c4d0dc")
    c.box(k.INK, 46, 51, 54, 58)
    c.box(k.INK, 36, 50, 64, 52, 1)
    _screen(c.at(50, 57), 31, 36, "#58c0f0")
    for x in (8.5, 91.5):
        c.block(k.SLATE, x - 6, 50, x + 6, 80, 1)
        for y, radius in ((59, 4.6), (72, 3)):
            c.oval(k.INK, x, y, radius)
            c.oval(k.STEEL, x, y, radius * 0.4)
    shelf(c, 50, k.WHITE)
    counter(c, 13, k.BLUE, k.WHITE, 0)
    _screen(c.at(50, 19), 16, 21, "#f49a70")
    c.poly(k.SLATE, "32,18 68,18 73,12 27,12")
    c.line(k.STEEL, 1.6, "35,15.5 65,15.5")
    c.box(k.INK, 6, 13, 22, 42, 2.5)
    c.box("#58c0f0", 7.4, 16, 20.6, 39.5)
    for y in (20, 27.5, 35):
        for x in (11, 17):
            c.box(c.random.choice((k.WHITE, k.YELLOW, k.RED)), x - 2, y - 2, x + 2, y + 2, 1)
    c.line(k.INK, 2.2, arc(86, 23, 9, 15, 0, 180))
    for x in (78.5, 93.5):
        c.block(k.RED, x - 3, 13, x + 3, 27, 2.8)


def _paw(c: Canvas, colour: str) -> None:
    c.blob(colour, "0,5.6 4,1 2.6,-0.6 0,0.4 -2.6,-0.6 -4,1")
    for x, y in ((-4, 5), (-1.5, 7.4), (1.5, 7.4), (4, 5)):
        c.oval(colour, x, y, 1.15, 1.5)


def _sitting_body(c: Canvas, colour: str) -> None:
    c.curve(colour, 0.7, "2,0.7 4.2,1 3.6,3.4 4.2,4.4")
    c.vase(colour, "2,0 3.2,0.8 2.2,3.6 1.4,6.6")
    c.oval(k.WHITE, 0, 4.3, 0.9, 1.3)
    for x in (-0.9, 0.9):
        c.ball(colour, x * 2.1, 1.3, 1.1, 1.3)
        c.line(light(colour, 0.2), 0.95, [(x, 0.6), (x * 1.1, 3)])
        c.oval(k.WHITE, x, 0.45, 0.75, 0.5)


def pet_shop(c: Canvas) -> None:
    wall(c, "#9cc47a", floor=k.PINE)
    c.box(k.GLASS, 49, 64, 96, 93, 1)
    c.box(k.TEAL, 48, 92, 97, 95, 1)
    c.box("#3c94c4", 50.5, 66, 94.5, 89)
    c.box(k.CREAM, 50.5, 66, 94.5, 69)
    for x in (54, 57, 91):
        c.at(x, 68).curve(k.GREEN, 1.4, "0,0 -2,5 2,9 0,14")
    food.fish(c.at(69, 83, 20), k.ORANGE)
    food.fish(c.at(82, 74, 14, flip=True), k.YELLOW)
    shelf(c, 64, k.OAK, 46)
    _paw(c.at(14, 77, 19, 15), k.WALNUT)
    _paw(c.at(35, 80, 17, -10), k.WALNUT)
    dog, cat = c.at(26, 5, 65), c.at(73, 5, 49)
    _sitting_body(dog, k.CRUST)
    dog.line(k.RED, 0.55, "-1.4,5.6 1.4,5.6")
    dog.ball(k.CRUST, 0, 7.7, 2, 2)
    dog.oval(k.PINK, 0, 6, 0.42, 0.6)
    dog.oval(k.WHITE, 0, 6.9, 1.15, 0.85)
    dog.oval(k.INK, 0, 7.25, 0.48, 0.34)
    _sitting_body(cat, k.SLATE)
    cat.ball(k.SLATE, 0, 7.3, 2.2, 1.8)
    cat.poly(k.PINK, "-0.3,7 0.3,7 0,6.6")
    for side in (-1, 1):
        dog.at(side * 2.1, 7.8, turn=side * 16).ball(k.WALNUT, 0, 0, 0.75, 1.7)
        dog.oval(k.INK, side * 0.75, 8.2, 0.24)
        cat.poly(k.SLATE, [(side * 0.4, 8.7), (side * 2, 10.3), (side * 2.1, 7.6)])
        cat.oval(k.YELLOW, side * 0.9, 7.6, 0.45, 0.36)
        cat.oval(k.INK, side * 0.9, 7.6, 0.13, 0.34)
        for y in (6.3, 7):
            cat.line(k.WHITE, 0.08, [(side * 0.8, 6.7), (side * 3, y)])
    c.poly(k.RED, "43,2 61,2 58,9 46,9", shaded=True)


SCENES: tuple[Scene, ...] = (
    *(bookshop, florist, toy_shop, hardware_shop),
    *(bike_shop, music_shop, electronics_shop, pet_shop),
)
