"""The `server` command, as a process."""

import contextlib
import os
import select
import shlex
import signal
import subprocess
import sys
import time

import pytest

from content.finding import default_pack
from game.core.errors import InputError
from game.services.server import probing
from game.services.server.probing import probe_in_child
from game.storage.worlds.opening import saved_worlds
from netcode.protocol.commands import Say
from netcode.protocol.poses import Pose
from netcode.transport.udp import Port
from tests.netcode.real import LOOPBACK, PATIENCE_S, Visitor
from tests.support import ROOT, need_tool
from tests.worlds.keeping import assert_lived_in, change_origin, files_under, opened
from tests.worlds.serving import Server, command

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals")]
HARBOUR = "--world", "Harbour"


@pytest.mark.parametrize(
    ("name", "banned"), [("New", {"panda3d"}), ("Harbour", {"panda3d", "numba"})]
)
def test_it_loads_no_panda3d_and_no_numba_for_a_world_that_exists(harbour, name, banned):
    server = Server("--world", name, PYTHONPROFILEIMPORTTIME="1")
    with server, Visitor(server.port()).join():
        server.type("stop")
        status, log = server.ending()
    modules = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert (status, "aioquic" in modules, modules & banned) == (0, True, set())


@pytest.mark.parametrize("name", ["SIGTERM", "SIGINT", "SIGHUP"])
def test_it_saves_and_says_goodbye_on_a_signal(harbour, name):
    usual = signal.signal(signal.SIGHUP, signal.SIG_DFL)  # the tests may be under nohup
    server = Server(*HARBOUR)
    signal.signal(signal.SIGHUP, usual)
    with server, Visitor(server.port(), "Cy").join(Pose(700 + 900j, 0.0)) as cy:
        server.process.send_signal(getattr(signal, name))
        assert server.ending()[0] == 0
        cy.until(lambda: cy.client.trouble == "The host has closed the game.")
    assert [path.name for path in harbour.parent.glob("*.world*")] == [harbour.name]
    with opened("Harbour") as world:
        assert world.store.resident_named("Cy").spot.y_cm == 900


def test_it_logs_joins_and_leaves_with_no_escapes(harbour):
    with Server(*HARBOUR) as server:
        port = server.port()
        with Visitor(port, "\x1b[2JEve\nstop\x9b") as eve:
            eve.join()
        with Visitor(port, "Zoë").join():
            server.expect("Zoë joined from 127.0.0.1:")
        server.expect("Zoë left")
        server.type("stop")
        assert "".join(server.ending()[1].split("\n")).isprintable()


def test_a_ban_and_a_save_outlast_a_crash(harbour):
    with Server(*HARBOUR) as server:
        port = server.port()
        with Visitor(port, "Eve").join() as eve, Visitor(port, "Cy").join(Pose(900j, 0.0)):
            server.ask("save", "Saved.")
            server.ask("ban eve", "Banned Eve.")
            eve.until(lambda: "banned" in eve.client.trouble)
            server.process.kill()
    with Server(*HARBOUR) as server:
        with Visitor(port := server.port(), "Not Eve", eve.identity).join() as again:
            assert "banned" in again.client.trouble
        server.ask("unban Eve", "Unbanned Eve.")
        with Visitor(port, "Eve", eve.identity).join() as again:
            assert again.client.status == "online"
    with opened("Harbour") as world:
        assert world.store.resident_named("Cy").spot.y_cm == 900


def test_its_password_and_its_limit_of_players_hold(harbour):
    with Server(*HARBOUR, "--password", "sesame", "--max-players", 1) as server:
        with Visitor(port := server.port()).join() as stranger:
            assert "needs a password" in stranger.client.trouble
        with Visitor(port, password="sesame").join(), Visitor(port, password="sesame") as late:
            assert "full" in late.join().client.trouble


@pytest.mark.parametrize("ending", ["</dev/null", "<&-", "0>/dev/null", "</dev/zero"])
def test_it_serves_on_whatever_becomes_of_its_input(harbour, ending):
    with Server(*HARBOUR, prefix=("sh", "-c", f'exec "$@" {ending}', "-")) as server:
        with Visitor(server.port()).join() as ann:
            ann.client.do(Say("still here?"))
            ann.until(lambda: not ann.client.unanswered)
        server.process.terminate()
        status, log = server.ending()
    assert (status, "Traceback" in log) == (0, False)


def test_the_rest_of_a_long_line_is_no_command(harbour):
    with Server(*HARBOUR) as server:
        server.type(" " * 4096 + "kick Ann")
        server.ask("list", "0 of 300 players")
        assert "No guest" not in "".join(server.lines)


def test_it_serves_as_a_background_job_and_has_its_console_after_fg(harbour):
    import pty

    need_tool("bash", "setsid")
    ours, theirs = pty.openpty()
    script = f"set -m; stty tostop; {shlex.join(command(*HARBOUR))} & echo job $!; read; fg"
    shell = subprocess.Popen(
        ["setsid", "--ctty", "bash", "-c", script],
        cwd=ROOT,
        stdin=theirs,
        stdout=theirs,
        stderr=theirs,
    )
    said = bytearray()

    def after(text):
        deadline = time.monotonic() + PATIENCE_S
        while b"\n" not in said.partition(text)[2]:
            assert time.monotonic() < deadline, said
            if select.select([ours], [], [], 0.1)[0]:
                said.extend(os.read(ours, 4096))
        return said.partition(text)[2].split()[0]

    job = int(after(b"job "))
    try:
        with Visitor(int(after(b"listening on 127.0.0.1:"))).join():
            os.write(ours, b"\nlist\n")
            assert after(b"1 of") == b"300"
        os.write(ours, b"\x03")
        assert after(b"saved, and") == b"stopped"
        assert shell.wait(PATIENCE_S) == 0
    finally:
        if shell.poll() is None:
            os.kill(job, signal.SIGKILL)
            shell.kill()
        os.close(ours)
        os.close(theirs)


def test_a_port_in_use_ends_it(harbour):
    with contextlib.closing(Port.listening(LOOPBACK, 0)) as taken:
        with Server(*HARBOUR, "--port", taken.number) as server:
            status, log = server.ending()
        assert (status, f"Port {taken.number} is in use" in log.splitlines()[-1]) == (1, True)


def test_a_host_that_fails_ends_it(harbour, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(
        "from netcode.host.host import Host\n"
        "def fail(*_): raise RuntimeError('out of order')\n"
        "Host.offer = fail\n"
    )
    server = Server(*HARBOUR, PYTHONPATH=f"{tmp_path}{os.pathsep}{ROOT}")
    with server, Visitor(server.port()):
        status, log = server.ending()
    assert (status, log.splitlines()[-1]) == (1, "everstreet: out of order")


def test_a_world_that_another_process_has_open_is_refused_untouched(harbour):
    with opened("Harbour") as world:
        assert len(saved_worlds()) == 1  # a careless look would drop this process's lock
        with Server(*HARBOUR) as server:
            status, log = server.ending()
        assert (status, log.count("\n")) == (1, 1)
        assert log.startswith(f"everstreet: {harbour}: the world is open in another game")
        assert_lived_in(world.store)


def test_a_world_whose_city_would_differ_is_not_served(harbour):
    change_origin(harbour, probe=b"q" * 32)
    with Server(*HARBOUR) as server:
        status, log = server.ending()
    assert (status, "listening" in log) == (2, False)
    assert f"{harbour}: this release generates a different city" in log.splitlines()[-1]


def test_a_check_of_the_city_that_fails_says_why(make_pack, monkeypatch):
    with pytest.raises(InputError, match=r"bad\.toml:1"):
        probe_in_child("7", [default_pack().folder, make_pack({"bad.toml": "= 1"})])
    monkeypatch.setattr(probing, "_PATIENCE_S", 0.0)
    with pytest.raises(RuntimeError, match="checks the world's city took too long"):
        probe_in_child("7", [default_pack().folder])


def test_a_damaged_world_is_bad_input(harbour):
    harbour.write_bytes(harbour.read_bytes()[:50_000])
    before = files_under(harbour.parent)
    with Server(*HARBOUR) as server:
        status, log = server.ending()
    assert (status, log.count("\n"), files_under(harbour.parent)) == (2, 1, before)
    assert log.startswith(f"everstreet: {harbour}: the world is damaged")
