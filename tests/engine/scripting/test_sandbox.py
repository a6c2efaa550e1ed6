"""What the sandbox keeps a script from doing, and that other scripts go on."""

import contextlib
import subprocess
import sys

import msgspec
import pytest

from engine.scripting.sandbox import LostScriptError, Sandbox, Script, ScriptError
from tests.support import ROOT

LIBRARY = """
local host = ...
host.reduce, host.revive = function() end, function() end
host.env.tell, host.env.ask = host.command, host.query
return { run = function(source)
  host.run(source)
  return host.encode(rawget(host.env, "result"))
end }
"""
SLOW_MATCH = '_ = ("a"):rep(40):find(("a?"):rep(40) .. ("a"):rep(40) .. "b")'


@pytest.fixture(scope="module")
def sandbox():
    with contextlib.closing(Sandbox(LIBRARY)) as sandbox:
        yield sandbox


def refuse(query):
    raise ScriptError("a.lua", query.line, "refused")


def run(script, source):
    return msgspec.msgpack.decode(script.call("run", source, refuse)[0])


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("while true do end", "it runs for too long"),
        ("while true do pcall(function() while true do end end) end", "it runs for too long"),
        ("xpcall(error, function() while true do end end)", "it runs for too long"),
        ("_ = setmetatable({}, { __index = function() while true do end end }).a", "too long"),
        ("table.sort({ 2, 1 }, function() while true do end end)", "it runs for too long"),
        ("local t = {} while true do t[#t + 1] = ('x'):rep(1000) .. #t end", "32 MB of memory"),
        ("_ = ('x'):rep(1e9)", "32 MB of memory"),
        ("local function f() return 1 + f() end f()", "its calls go too deep"),
        ("for _ = 1, 5000 do tell('x') end", "more than 4000 calls"),
        ("tell('x', ('x'):rep(3e6))", "more than 2 MB"),
        ("while true do pcall(ask, 'x') end", "refused"),
        ("setmetatable({}, { __gc = tell })", "__gc is not available"),
        ("io.open('a.txt')", "'io' is not available"),
        ("os.time()", "'os' is not available"),
        ("load('return 1')", "'load' is not available"),
        ("require('a')", "'require' is not available"),
        ("python.eval('1')", "'python' is not available"),
        ("string.dump(tell)", "there is no function 'dump'"),
        ("string.rep()", "bad argument #1 to 'rep'"),
        ("x = 1 != 2", "Lua writes ~="),
        ("x = nothing.y", "'nothing' is nil"),
        ("for _, one in ipairs(nothing) do end", "a table was expected, not nil"),
        ("for _, one in {} do end", "needs ipairs"),
        ("error('a\\27[2J\\nb')", "a [2J b"),
        ("error({})", "error with no text"),
    ],
)
def test_a_mistake_names_its_line_and_spares_the_other_scripts(sandbox, line, cause):
    script, other = Script(sandbox, "a.lua"), Script(sandbox, "b.lua")
    run(other, "result = 1")
    with pytest.raises(ScriptError, match=r"^a\.lua:2: ") as raised:
        run(script, f"local fine\n{line}")
    assert cause in str(raised.value)
    assert run(other, "result = result + 1") == 2
    script.close()


@pytest.mark.slow
@pytest.mark.parametrize(
    "line", [SLOW_MATCH, "local a, b = ('a'):rep(8e6), ('a'):rep(8e6) while a == b do end"]
)
def test_a_call_that_no_hook_interrupts_ends_the_process_and_a_new_one_starts(sandbox, line):
    other = Script(sandbox, "b.lua")
    run(other, "")
    with pytest.raises(ScriptError, match=r"^a\.lua:2: it runs for too long"):
        run(Script(sandbox, "a.lua"), f"\n{line}")
    with pytest.raises(LostScriptError):
        run(other, "")
    assert run(Script(sandbox, "b.lua"), "result = 1") == 1


def test_scripts_share_nothing(sandbox):
    run(Script(sandbox, "a.lua"), "string.upper, result = nil, 1")
    assert run(Script(sandbox, "b.lua"), "result = { string.upper('a'), result }") == ["A"]


def test_chance_and_orders_are_alike_in_separate_processes(sandbox):
    source = """
    local keyed, list = { [true] = 0, [false] = 0 }, {}
    for n = 1, 300 do
      keyed["k" .. n], keyed[{ id = n }], list[n] = n, -n, { math.random(3), n }
    end
    table.sort(list, function(a, b) return a[1] < b[1] end)
    result = { list, {} }
    for _, n in pairs(keyed) do table.insert(result[2], n) end
    """
    with contextlib.closing(Sandbox(LIBRARY)) as another:
        first, second = (run(Script(one, "a.lua"), source) for one in (sandbox, another))
    assert first == second
    assert first[0] == sorted(first[0])
    assert first[1][-300:] == list(range(-1, -301, -1))


def test_closing_ends_the_process():
    child = (sandbox := Sandbox(LIBRARY)).process()
    sandbox.close()
    assert not child.is_alive


@pytest.mark.slow
@pytest.mark.parametrize("source", ["", SLOW_MATCH, "ask('x')"])
def test_the_process_ends_when_its_parent_is_killed(source):
    """It shares its parent's standard error here, which is open for as long as either lives."""
    code = f"""
import os, threading
from engine.core import children
from engine.scripting.sandbox import Sandbox, Script
children.start_python.__kwdefaults__["errors"] = None
script = Script(Sandbox({LIBRARY!r}), "a.lua")
script.call("run", "", print)
threading.Timer(0.1, os._exit, [9]).start()
try:
    script.call("run", {source!r}, lambda _: threading.Event().wait())
finally:
    threading.Event().wait()
"""
    command = [sys.executable, "-c", code]
    done = subprocess.run(command, cwd=ROOT, stderr=subprocess.PIPE, timeout=120, check=False)
    assert done.returncode == 9
