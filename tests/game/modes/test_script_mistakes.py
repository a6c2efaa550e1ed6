"""A modder's mistakes in using the game's calls."""

import contextlib
import logging

import msgspec
import pytest

from content.mistakes import Mistakes
from content.packs import PackStack
from content.scripts import MODES, Source, scripts_of
from engine.scripting.sandbox import ScriptError
from game.core.script_texts import written
from game.modes import budgets, views
from game.modes.catalogue import read_mode, read_quest
from game.modes.geography import Geography
from game.modes.program import new_sandbox
from game.modes.run import Run
from game.modes.services import Services
from game.modes.state import RunState
from netcode.protocol import games, limits
from netcode.protocol.poses import Pose

HERE = Pose(0j, 0.0).quantised()


@pytest.fixture(scope="module")
def sandbox():
    with contextlib.closing(new_sandbox()) as sandbox:
        yield sandbox


@pytest.fixture
def services(city):
    return Services(Geography(lambda: city))


@pytest.fixture
def start(sandbox, services):
    """The lines are the script's from its second on, with `p` as a player."""

    def started(lines, state=None):
        text = f"function on.start() local p = game.players()[1]\n{lines}\nend"
        run = Run(sandbox, Source(MODES, "a", "a.lua", text), state or RunState(HERE, 1), services)
        if not state:
            run.add(bytes(32), "{n} <b>", HERE)
        run.start()
        run.save()
        return run

    return started


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("game.tel(p, 'a')", "there is no game.tel; did you mean 'tell'?"),
        ("city.place(p)", "did you mean 'places'?"),
        ("end function on.strat()", "there is no event 'strat'; did you mean 'start'?"),
        ("game:tell(p, 'a')", "with a dot, and not a colon"),
        ("game.tell('a')", "argument 1 (player): expected a player, got a text"),
        ("game.tell(p)", "argument 2 (words): expected a text, got nil"),
        ("game.tell(p, text())", "text takes its wording first"),
        ("game.remove('a', 'b')", "it takes only (name)"),
        ("game.add_score(p, 0 / 0)", "it is not a number"),
        ("game.add_score(p, math.huge)", "expected a number of at most 1e9"),
        ("game.give(p, 'a', 1.5)", "expected a whole number"),
        ("game.teleport(p, { x = 0 / 0, y = 0 })", "in `x`"),
        ("city.route(p, { x = 1e300, y = 0 })", "in `x`"),
        ("city.route(p, { x = 0, y = math.huge })", "in `y`"),
        ("game.put('a', { at = p, color = '#ff0000' })", "did you mean 'colour'?"),
        ("game.put('a', { at = p, colour = 'red' })", 'a colour such as "#ff8800"'),
        ("game.put('a', { at = p, label = print })", "argument 2.label is a function"),
        ("game.put('a', { at = p, label = ('\\u{1F600}'):rep(400) })", "its label is too long"),
        ("game.put('a', {})", "it lacks `at`"),
        ("game.allow(p, { flying = false })", "did you mean 'fly'?"),
        ("for n = 1, 200 do game.put('n' .. n, { at = p }) end", "which is the limit"),
        ("p.lives = 3", "keep it in player.state"),
        ("offset(p)", "offset takes a point, a heading and a distance"),
        ("while true do city.places(p, 1) end", "it asks the city too much at once"),
    ],
)
def test_a_mistake_names_its_line_and_its_cause(start, line, cause):
    with pytest.raises(ScriptError, match=r"^a\.lua:2: ") as raised:
        start(line)
    assert cause in str(raised.value)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("state.a = { b = { print } }", "state.a.b[1] is a function"),
        ("p.state.a = print", "player.state.a is a function"),
        ("state.a = state", "state.a.a.a holds itself"),
        ("state.a = { [{}] = 1 }", "state.a has a table as a key"),
        ("state.a = ('x'):rep(1e6)", "over the limit of 256 KiB"),
    ],
)
def test_a_state_that_cannot_be_saved_says_why(start, line, cause):
    with pytest.raises(ScriptError, match=r"^a\.lua: ") as raised:
        start(line)
    assert cause in str(raised.value)


def test_players_are_saved_as_keys_and_a_whole_float_is_a_count(start, services):
    start("game.give(p, 'a', state.counts[p])", start("state.counts = { [p] = 4 / 2 }").state)
    assert services.progress.of(bytes(32)).items == {"a": 2}


def test_questions_about_new_areas_cost_more(start, monkeypatch):
    monkeypatch.setattr(budgets, "FAR_BUDGET", 20.0)
    start("city.pavement(p) city.pavement(p)")
    with pytest.raises(ScriptError, match="asks the city too much"):
        start("city.pavement(p) city.pavement(offset(p, 0, 9000))")


def test_floods_of_notices_and_of_the_log_are_cut_short(start, services, caplog):
    with caplog.at_level(logging.INFO):
        start("for n = 1, 1000 do game.tell(p, 'a') print(n) end game.add_score(p, 1)")
    assert len(services.orders.notes) == budgets.MOST_SAID_AT_ONCE
    assert len(caplog.records) == budgets.MOST_SAID_AT_ONCE + 1
    assert "line 2 says too much at once" in caplog.text


def test_texts_stay_text(start, services):
    start(
        "game.tell(p, text('\\1a\\1{who} {0} {n.__class__} %s\\n{far}\\xff',"
        "{ who = p, n = 0 / 0, far = text('{n} m', { n = 3.0 }) }))"
    )
    assert written(services.orders.notes[0][1].text) == "a {n} <b> {0} {n.__class__} %s 3 m?"


def test_the_largest_that_a_script_can_show_is_fit_to_send(start):
    run = start("""
    local long, fields, lines, buttons = ("\\u{20000}"):rep(500), {}, {}, {}
    for n = 1, 8 do fields[n] = { ("\\u{20000}"):rep(24), long .. "\\0", true, long } end
    local words = { wording = "\\u{202e}\\27" .. long, fields = fields }
    for n = 1, 8 do lines[n] = words end
    for n = 1, 6 do buttons[n] = { name = fields[1][1], label = words } end
    local far = { x = 9e12, y = -9e12, z = 9990, heading = -1e9, pitch = 90 }
    game.show(p, { title = words, lines = lines, buttons = buttons, picture = far })
    game.set_score(p, -1e9, words)
    game.countdown(86400)
    game.put("a", { at = far, radius = 5000, label = long:sub(1, 800) })
    """)
    player, timer = run.state.players[1], views.timer_of(run.state, None, 0, is_running=True)
    entities = tuple(views.entities_of(run, player)) * games.MOST_ENTITIES
    for message in (
        games.Cards((views.card_of(run, player, games.Text(), timer),) * games.MOST_CARDS),
        games.Entities(entities * games.MOST_CARDS),
        games.Scores(views.scores_of(run.state).players * 2 * games.MOST_SEATS),
    ):
        assert len(data := msgspec.msgpack.encode(message)) < limits.LARGEST_REPLY_BYTES
        assert msgspec.msgpack.decode(data, type=type(message)) == message


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "a.lua:1: it has to say what it is"),
        ("\nmode { titel = 'A' }", "a.lua:2: in `mode`: it has the unknown key `titel`; did you"),
        ("mode { title = 'A' }\ngame.finish()", "a.lua:2: game.finish is only for a function"),
        ("mode { title = 'A' }\nif x then", "a.lua:2: 'end' expected at the end of the file"),
        ("mode { title = 'A' }\non.start = 1", "on.start has to be a function"),
        ("mode { title = print }", "mode.title is a function"),
        (
            (
                "local o = { name = 'a', label = 'A', choices = {} }"
                "for n = 1, 12 do o.choices[n] = ('x'):rep(400) end "
                "mode { title = 'A', options = { o, o, o } }"
            ),
            "too long in all",
        ),
    ],
)
def test_a_mistake_in_loading_is_named(sandbox, text, cause):
    with pytest.raises(ScriptError) as raised:
        read_mode(sandbox, Source(MODES, "a", "a.lua", text))
    assert cause in str(raised.value)


def test_a_quest_too_long_for_the_bag_is_a_mistake(sandbox):
    text = """local long = ("\\u{20000}"):rep(400)
    local words = text(long, { a = long, b = long })
    quest { title = words, offer = words }"""
    with pytest.raises(ScriptError, match="too long in all"):
        read_quest(sandbox, Source("quests", "a", "a.lua", text))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_script_is_read_however_it_was_saved(sandbox, make_pack, encoding):
    text = '-- A comment\r\nmode { title = "Café" }\r\n'
    stack = PackStack([make_pack({"Modes/Mine.LUA": text.encode(encoding)})])
    source = scripts_of(stack, MODES, Mistakes())["mine"]
    assert read_mode(sandbox, source).header.title == "Café"
