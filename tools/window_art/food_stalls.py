"""Food, drink and lodging in a town without glass or electric light."""

from tools.window_art import colours as k
from tools.window_art import food, vessels, wares
from tools.window_art.canvas import Canvas, arc, dark, spread
from tools.window_art.fixtures import (
    Scene,
    basket,
    beam,
    counter,
    oil_lamp,
    oven,
    row,
    shelf,
    stone_counter,
    wall,
)


def bakery(c: Canvas) -> None:
    wall(c, "#6a4630", "bricks")
    beam(c)
    for index, x in enumerate(spread(0, 100, 4)):
        thing = food.loaf if index in (0, 3) else food.round_loaf
        thing(c.at(x, 78, 22), "#e2a856")
    shelf(c, 78, k.PINE)
    c.box(dark(k.STONE, 0.55), 0, 0, 100, 39)
    oven(c.at(50, 39, 34), "#ad5c3c")
    for x in (13, 87):
        food.round_loaf(c.at(x, 54, 22))
        shelf(c, 54, k.PINE, x - 13, x + 13)
    stone_counter(c, 16)
    food.round_loaf(c.at(50, 15, 34), "#dc9440")
    for x in (16, 84):
        food.loaf(c.at(x, 15, 31), "#e6ae5c")


def tavern(c: Canvas) -> None:
    wall(c, "#7a2c26")
    beam(c)
    row(c, vessels.goblet, 78, 13, (k.STEEL, k.GOLD, k.CREAM), 62, 100)
    shelf(c, 78, k.PINE, 62)
    vessels.barrel(c.at(85, 33, 31), k.PINE)
    skin = "#dca478"
    host = c.at(19, 30)
    host.line(skin, 4.4, "0,32 0,42")
    host.vase(k.TEAL, "11,0 11,0 10,18 14,33 3,37")
    host.poly(k.WHITE, "-9,0 9,0 6,26 -6,26")
    host.ball(skin, 0, 45, 6.4, 7.4)
    host.poly(k.INK, arc(0, 47.5, 6.6, 5.8, 0, 180))
    host.line(skin, 4.6, "-11,27 -14,16 -10,6")
    host.line(skin, 4.6, "11,31 16,40 22,50")
    stone_counter(c, 19)
    c.box("#e8dcc2", 0, 17, 100, 35)
    for x, stew in ((19, k.CRUST), (50, k.WINE), (81, "#a2a048")):
        c.ball(k.CLAY, x, 24, 13.5, 5.6)
        c.oval(k.WALNUT, x, 24.4, 10.6, 3.9)
        c.oval(stew, x, 23.5, 9.4, 2.8)
    c.settle()
    c.line(k.WALNUT, 1.5, "83,24 95,36")
    vessels.goblet(c.at(60, 32, 25), k.YELLOW)
    c.curve("#e0506c", 2, "53,70 60,68 60,55.5")
    vessels.jug(c.at(30, 66, 25, -66, flip=True), "#f0cc94")


def wine_shop(c: Canvas) -> None:
    wall(c, "#552a44", "bricks", k.STONE)
    beam(c)
    c.curve(k.GREEN, 1.2, "0,93 25,88 50,95 75,88 100,93")
    row(c, food.grapes, 67, 24, ("#a068b8", k.LIME, "#a068b8"))
    row(c, vessels.amphora, 17, 48, (dark(k.CLAY, 0.2),) * 2, 17, 83)
    c.settle()
    row(c, vessels.amphora, 3, 60, ("#dc9458", k.CLAY, "#dc9458"))
    c.settle()
    shelf(c, 15, k.WALNUT)
    for x in (33, 67):
        vessels.goblet(c.at(x, 15, 15), k.GOLD)


def butcher(c: Canvas) -> None:
    wall(c, "#dcc8a4", "bricks")
    beam(c)
    row(c, food.ham, 53, 38, ("#a8432f", "#96402c", "#a8432f"))
    for x in (33, 67):
        food.sausages(c.at(x, 58, 32), "#7c2c2c")
    counter(c, 18, "#8f3a2e", k.OAK)
    food.pig(c.at(26, 18, 33), "#e8949a")
    food.steak(c.at(68, 17, 29))
    cleaver = c.at(90, 18, turn=8)
    cleaver.block(k.WALNUT, 3, 16, 6.5, 31, 1.4)
    cleaver.block("#7d8794", -5, 0, 6.5, 19, 1)


def fishmonger(c: Canvas) -> None:
    x: float
    wall(c, "#37707e")
    for x in range(-100, 101, 10):
        c.line("#6f9c98", 0.5, [(x, 0), (x + 100, 100)])
        c.line("#6f9c98", 0.5, [(x + 100, 0), (x, 100)])
    c.settle(0)
    beam(c)
    colours = ("#b4ccd2", "#e8967a", "#b4ccd2", "#e8967a", "#b4ccd2")
    for x, colour in zip(spread(0, 100, 5), colours, strict=True):
        c.line(k.CREAM, 0.6, [(x, 85), (x, 95)])
        food.fish(c.at(x, 72, 36, -90), colour)
    stone_counter(c, 20)
    food.fish(c.at(35, 32, 62), "#9dbccd")
    food.crab(c.at(83, 19, 26), "#dc5a3c")


def greengrocer(c: Canvas) -> None:
    x: float
    wall(c, "#586b3c", "boards")
    beam(c)
    for x in (9, 91):
        food.garlic(c.at(x, 67, 23), k.CREAM)
    food.grapes(c.at(28, 70, 23), "#a068b8")
    food.grapes(c.at(72, 70, 23), k.LIME)
    for x in (45, 55):
        food.carrot(c.at(x, 68, 27), k.ORANGE)
    for y, colours in ((35, (k.RED, k.YELLOW, k.PURPLE)), (3, (k.ORANGE, k.LIME, k.RED))):
        counter(c, y, k.WALNUT, k.OAK, 0)
        for x, colour in zip(spread(0, 100, 3), colours, strict=True):
            if colour == k.LIME:
                food.heap(c.at(x, y + 9), food.cabbage, colour, (2, 1), 13)
            else:
                food.heap(c.at(x, y + 11), food.fruit, colour, (3, 2, 1), 8.6)
            basket(c.at(x, y - 1, 15), k.PINE)


def inn(c: Canvas) -> None:
    x: float
    wall(c, "#dcb880", floor="#a87848")
    beam(c)
    for x in (0, 100):
        c.box(k.WALNUT, x - 3, 16, x + 3, 100)
    c.poly(k.STONE, [(32, 55), (68, 55), *arc(50, 74, 18, 18, 0, 180)])
    c.poly(k.NAVY, [(35, 58), (65, 58), *arc(50, 74, 15, 15, 0, 180)])
    c.oval(k.CREAM, 48, 74, 9)
    c.oval(k.NAVY, 52.5, 76, 7.6)
    for x, y in ((58, 78), (59, 64)):
        wares.star(c.at(x, y, 5), k.YELLOW)
    oil_lamp(c, 17, 70)
    c.line(k.WALNUT, 1, "83,84 83,90")
    wares.key(c.at(83, 59, 27), k.INK)
    c.oval(k.TEAL, 50, 6, 40, 4)
    c.settle()
    wares.bed(c.at(50, 6, 45), "#a83838", k.WALNUT)
    c.ball("#e0ac84", 25, 39.5, 5.6, 5)
    c.blob(k.WALNUT, "19,35 17,42 23,47 28,44 22,42")
    c.curve(k.WALNUT, 0.6, "24.6,41.4 26,40 27.6,41.4")
    c.form("#a83838", "33,26 31,42 46,41 60,36 72,40 88,35 88,26")
    c.line(k.CREAM, 5, "35,18 34,38")
    for x in spread(42, 88, 5):
        c.poly(k.GOLD, [(x - 3, 23), (x, 27), (x + 3, 23), (x, 19)])


SCENES: tuple[Scene, ...] = (bakery, tavern, wine_shop, butcher, fishmonger, greengrocer, inn)
