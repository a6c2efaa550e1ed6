"""A disk that is full, or read-only, is named as the cause and costs nothing that was saved."""

import contextlib
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from engine.core.folders import HOME_VARIABLE
from netcode.host.store import StoreError
from netcode.protocol.commands import Event, Say
from tests.netcode.real import Visitor
from tests.support import ROOT, need_tool
from tests.worlds.keeping import ANN, COMMANDS, assert_lived_in, files_under, opened
from tests.worlds.serving import Server

resource = pytest.importorskip("resource")
HARBOUR = "--world", "Harbour"
SPARE_BYTES = 1 << 17


@contextlib.contextmanager
def files_limited_to(size):
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, usual[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)


def chat(store, count):
    with store.transaction():
        for number in range(len(COMMANDS) + 1, len(COMMANDS) + 1 + count):
            store.append(Event(number, ANN.key, ANN.name, Say("x" * 300)))


@pytest.mark.parametrize("share", [0.0, 0.05, 0.5, 1.0])
def test_a_write_that_fails_part_way_is_undone_and_can_be_tried_again(harbour, share):
    with opened("Harbour") as world:
        size = round(share * harbour.stat().st_size)
        with pytest.raises(StoreError, match="no room"), files_limited_to(size):
            chat(world.store, 50)
        assert_lived_in(world.store)
        chat(world.store, 50)
    with opened("Harbour") as world:
        assert len(world.store.recent_events()) == len(COMMANDS) + 50


class Disk:
    """A small, real file system over the worlds' folder, in a namespace of its own."""

    def __init__(self, holder, mount_point):
        self.prefix = (
            "nsenter",
            f"--target={holder.pid}",
            "-U",
            "-m",
            "--preserve-credentials",
            "-w",
        )
        self.folder = Path(f"/proc/{holder.pid}/root{mount_point}")
        self._mount_point = mount_point

    def fill(self, but_for=0):
        with (self.folder / "filler").open("wb", buffering=0) as filler:
            with pytest.raises(OSError, match="No space left"):
                while filler.write(bytes(4096)):
                    pass
            filler.truncate(filler.tell() - but_for)

    def make_room(self):
        (self.folder / "filler").unlink()

    def make_read_only(self):
        subprocess.run([*self.prefix, "mount", "-o", "remount,ro", self._mount_point], check=True)

    def server(self, *flags):
        return Server(*flags, prefix=self.prefix)


@pytest.fixture
def disk(harbour):
    if not all(map(shutil.which, ("unshare", "nsenter"))):
        pytest.skip("there are no namespaces to mount a disk in")
    size = harbour.stat().st_size + SPARE_BYTES  # a world holds the default pack, which grows
    script = f'mount -t tmpfs -o size={size} none "$0" && echo mounted && cat'
    with subprocess.Popen(
        ["unshare", "--map-root-user", "--mount", "sh", "-c", script, harbour.parent],
        cwd=ROOT,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
    ) as holder:
        if not holder.stdout.readline():
            pytest.skip("mounting is not allowed here")
        made = Disk(holder, harbour.parent)
        shutil.copy(harbour, made.folder)
        yield made


@pytest.mark.slow
@pytest.mark.parametrize("room", [0, 40_960])
def test_a_new_world_on_a_full_disk_leaves_nothing_behind(disk, room):
    disk.fill(but_for=room)
    before = files_under(disk.folder)
    with disk.server("--world", "New") as server:
        status, log = server.ending()
    assert (status, files_under(disk.folder)) == (1, before)
    assert log.endswith(".world: cannot be saved, since the disk is full\n")


@pytest.mark.slow
def test_commands_wait_while_the_disk_is_full_and_are_saved_once_there_is_room(disk, harbour):
    with disk.server(*HARBOUR) as server, Visitor(server.port()).join() as ann:
        disk.fill()
        ann.client.do(Say("patience"))
        ann.until(lambda: "cannot save" in ann.client.trouble)
        server.expect(f"{harbour}: cannot be saved, since the disk is full")
        server.ask("save", "the disk is full")
        server.ask("ban Ann 2", "the disk is full")
        assert (ann.client.unanswered, ann.client.status) == (1, "online")
        disk.make_room()
        ann.until(lambda: not ann.client.unanswered)
        server.expect("being saved again")
        server.process.kill()
    for path in disk.folder.glob("*.world*"):
        shutil.copy(path, harbour.parent)
    with opened("Harbour") as world:
        assert [one.command for one in world.store.recent_events()] == [*COMMANDS, Say("patience")]


@pytest.mark.slow
def test_a_world_opens_on_a_full_disk_and_says_that_its_last_save_failed(disk, harbour):
    disk.fill()
    with disk.server(*HARBOUR) as server:
        server.expect("no backup was made")
        server.port()
        server.process.terminate()
        status, log = server.ending()
    assert (status, log.endswith("since the disk is full\n")) == (1, True)
    assert (disk.folder / harbour.name).read_bytes() == harbour.read_bytes()


@pytest.mark.slow
def test_a_read_only_disk_is_named_with_the_way_round_it(disk, harbour):
    disk.make_read_only()
    with disk.server(*HARBOUR) as server:
        status, log = server.ending()
    assert status == 1
    assert f"cannot write to {harbour.parent}; set {HOME_VARIABLE}" in log
    with disk.server() as server, Visitor(server.port()).join() as ann:
        assert (ann.client.status, "will not be saved" in server.lines[0]) == ("online", True)


@pytest.mark.slow
def test_a_read_only_file_is_refused_before_anybody_plays(harbour):
    is_root = os.geteuid() == 0
    if is_root:
        need_tool("setpriv")
    harbour.chmod(0o444)
    as_a_user = ("setpriv", "--bounding-set=-dac_override") if is_root else ()
    with Server(*HARBOUR, prefix=as_a_user) as server:
        status, log = server.ending()
    assert status == 1
    assert log == f"everstreet: {harbour}: cannot be saved, since it or its folder is read-only\n"
