"""Shops that sell food to take home."""

from tools.window_art import colours as k
from tools.window_art import food, vessels
from tools.window_art.canvas import Canvas, arc, light, spread
from tools.window_art.fixtures import Scene, basket, counter, row, shelf, wall


def bakery(c: Canvas) -> None:
    wall(c, "#7d4a2c", "boards")
    row(c, food.loaf, 81, 22, (k.CRUST, "#e2ae62", "#bd7638", k.CRUST))
    shelf(c, 81, k.PINE)
    c.line(k.CREAM, 0.6, "68,68 68,79")
    food.pretzel(c.at(68, 47, 27), "#dc9040")
    counter(c, 20, k.CREAM, k.WHITE)
    for x, turn, colour in ((18, 14, k.CRUST), (28, -15, k.CRUST), (23, 0, "#e6ad5c")):
        food.baguette(c.at(x, 22, 54, turn), colour)
    c.settle()
    basket(c.at(23, 19, 17), k.PINE)
    food.loaf(c.at(81, 21, 34))
    c.settle()
    food.croissant(c.at(51, 20, 24), "#e8a23c")


def butcher(c: Canvas) -> None:
    x: float
    wall(c, "#efe4d8", "tiles")
    shelf(c, 96, k.STEEL)
    for x in (14, 86):
        food.ham(c.at(x, 50, 41), "#a8432f")
    for x, colour in ((34, "#8c3030"), (66, "#c2604a")):
        food.sausages(c.at(x, 66, 28), colour)
    c.settle()
    food.pig(c.at(49, 42, 29), k.PINK)
    c.box("#463c44", 0, 0, 100, 41)
    shelf(c, 42, k.STEEL)
    for x in spread(0, 100, 3):
        food.steak(c.at(x, 15, 28))
    for x in spread(0, 100, 14):
        c.ball(k.GREEN, x, 12, 3.8, 2.6)
    counter(c, 9, k.RED, k.RED)


def greengrocer(c: Canvas) -> None:
    x: float
    wall(c, "#3f6b45", "boards")
    shelf(c, 98)
    for x in (15, 85):
        food.bananas(c.at(x, 72, 22), k.YELLOW)
    for x, turn in ((41, -10), (59, 10), (50, 0)):
        food.carrot(c.at(x, 69, 28, -turn), k.ORANGE)
    tiers = (
        (46, (k.LIME, k.RED, k.PURPLE)),
        (23, (k.ORANGE, "", k.YELLOW)),
        (0, (k.RED, k.YELLOW, "")),
    )
    for y, colours in tiers:
        c.settle()
        c.box(k.WALNUT, 0, 0, 100, y + 2)
        for x, colour in zip(spread(0, 100, 3), colours, strict=True):
            if colour:
                food.crate(c.at(x, y), food.fruit, colour)
            else:
                food.crate(c.at(x, y), food.cabbage, k.LIME, 10)


def supermarket(c: Canvas) -> None:
    wall(c, "#bcd4b0", floor="#e2e0d4")
    for y, thing in ((84, vessels.carton), (67, vessels.tin), (50, vessels.bottle)):
        colours = [light(colour, 0.15) for colour in c.random.sample(k.BRIGHT, 4)]
        row(c, thing, y, 12 if y != 67 else 9, [one for one in colours for _ in range(3)])
        shelf(c, y, k.WHITE)
    row(c, vessels.carton, 33, 12, ("#ecdfae",) * 4 + ("#c6dcc0",) * 4 + ("#ecdfae",) * 4)
    shelf(c, 33, k.WHITE)
    c.box("#b4d49c", 0, 17, 100, 30)
    c.settle()
    food.baguette(c.at(42, 34, 42, 14))
    vessels.carton(c.at(54, 46, 25), k.BLUE)
    food.cabbage(c.at(72, 50, 18), k.GREEN)
    c.poly("#6e2428", "25,54 85,54 78,26 32,26")
    food.heap(c.at(55, 28), food.fruit, k.YELLOW, (4, 3), 10)
    c.settle()
    for step in range(7):
        c.line(k.RED, 1.5, [(25 + step * 10, 54), (32 + step * 7.7, 26)])
    for y, inset in ((45, 2), (35, 4.5)):
        c.line(k.RED, 1.5, [(25 + inset, y), (85 - inset, y)])
    c.line(k.RED, 3, "25,54 85,54 78,26 32,26")
    c.line(k.INK, 3, "10,65 21,63 32,25 28,15 80,15")
    for x in (35, 74):
        c.oval(k.INK, x, 8, 5)
        c.oval(k.STEEL, x, 8, 2)


def fishmonger(c: Canvas) -> None:
    x: float
    wall(c, "#2f6f9a", "tiles")
    for x in (36, 66):
        c.line(k.STEEL, 0.6, [(x, 80), (x, 100)])
    food.fish(c.at(51, 73, 80), "#a6c6d2")
    c.settle()
    c.box("#e0eff2", 0, 0, 100, 48)
    for x in spread(0, 100, 16):
        c.oval("#e0eff2", x, 48, 4, c.random.uniform(1.5, 3))
    for _ in range(50):
        c.oval("#bfdde8", c.random.uniform(0, 100), c.random.uniform(10, 47), 1.4, 0.9)
    c.settle()
    for x, colour in ((18, "#58809f"), (82, "#e07f68")):
        for y in (40, 23):
            food.fish(c.at(x, y, 31, 12 if x < 50 else -12, x > 50), colour)
    food.crab(c.at(50, 18, 28))
    counter(c, 9, k.NAVY, k.STEEL)


def ice_cream_parlour(c: Canvas) -> None:
    x: float
    wall(c, "#7fc9bb", "stripes")
    food.cone(c.at(50, 29, 64), ("#7a4a32", "#f08ca2"))
    food.cone(c.at(18, 31, 54, 4), ("#f08ca2", "#fbf0cc"))
    food.cone(c.at(82, 31, 54, -4), (k.YELLOW, "#a678bd"))
    for x in (18, 50, 82):
        c.poly(
            k.STEEL,
            [(x - 5, 28), (x + 5, 28), (x + 2.5, 32), (x + 4.5, 39), (x - 4.5, 39), (x - 2.5, 32)],
            shaded=True,
        )
    counter(c, 27, k.PINK, k.WHITE, 0)
    flavours = ("#7a4a32", "#fbf0cc", "#d4506c", "#b2d478", k.YELLOW)
    for x, colour in zip(spread(0, 100, 5), flavours, strict=True):
        for dx, y in ((0, 15), (-4, 12), (4, 12)):
            c.ball(colour, x + dx, y, 4.4)
        c.block(k.WHITE, x - 9, 3, x + 9, 11, 1)


def sweet_shop(c: Canvas) -> None:
    wall(c, "#d9739b", "stripes")
    for x, colour in ((18, k.TEAL), (82, k.PURPLE)):
        food.lollipop(c.at(x, 30, 48), colour)
    food.lollipop(c.at(50, 28, 67), k.RED)
    food.wrapped_sweet(c.at(16, 89, 25, 15), k.YELLOW)
    food.wrapped_sweet(c.at(84, 89, 25, -15), k.SKY)
    counter(c, 22, k.PURPLE, k.WHITE, 0)
    row(c, vessels.sweet_jar, 21, 25, (k.RED, k.LIME, k.ORANGE, k.BLUE))
    row(c, food.wrapped_sweet, 9, 24, (k.SKY, k.YELLOW, k.PINK))


def wine_shop(c: Canvas) -> None:
    wall(c, "#6b2a3e")
    row(c, vessels.bottle, 77, 20, ("#4a7a42", k.GOLD, "#3a2030", "#d98a86") * 3)
    shelf(c, 77)
    c.poly("#e6cfa2", arc(50, 22, 44, 50, 0, 180))
    counter(c, 22, k.WALNUT, k.OAK, 0)
    for y in (4, 12):
        for x in spread(0, 100, 11):
            c.ball(k.GREEN, x, y, 3.4)
            c.oval(k.GOLD if y < 8 else k.RED, x, y, 1.4)
    vessels.bottle(c.at(42, 21, 52), "#2d5236")
    vessels.bottle(c.at(57, 21, 47), "#4c1c30")
    vessels.wine_glass(c.at(76, 21, 33))
    food.grapes(c.at(20, 21, 29), "#6c3a82")


SCENES: tuple[Scene, ...] = (
    *(bakery, butcher, greengrocer, supermarket, fishmonger),
    *(ice_cream_parlour, sweet_shop, wine_shop),
)
