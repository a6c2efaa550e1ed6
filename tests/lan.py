"""Test hosts in network namespaces. They have no route to anything but each other."""

import contextlib
import itertools
import os
import subprocess

from tests.support import give_up, need_tool
from tools.benchmarks.isolation import IsolationError, own_network

_serials = itertools.count()


def _ip(*arguments):
    subprocess.run(["ip", *arguments], check=True, capture_output=True, timeout=30)


class Machine:
    def __init__(self, name):
        self.name, self.addresses = name, []
        self.prefix = ("ip", "netns", "exec", name)  # of a command that is to run on it

    def set_link(self, state):
        """Of its first cable: "up" or "down"."""
        _ip("-n", self.name, "link", "set", "lan0", state)


def cable(one, other, network):
    """`network` is the first three numbers of the two addresses."""
    near, far = f"lan{len(one.addresses)}", f"lan{len(other.addresses)}"
    _ip("link", "add", near, "netns", one.name, "type", "veth", "peer", far, "netns", other.name)
    for machine, card, number in ((one, near, 1), (other, far, 2)):
        machine.addresses.append(f"{network}.{number}")
        _ip("-n", machine.name, "address", "add", f"{network}.{number}/24", "dev", card)
        _ip("-n", machine.name, "link", "set", card, "up")


@contextlib.contextmanager
def machines(count):
    need_tool("ip")
    with contextlib.ExitStack() as stack:
        made = [Machine(f"everstreet-{os.getpid()}-{next(_serials)}") for _ in range(count)]
        for machine in made:
            try:
                _ip("netns", "add", machine.name)
            except subprocess.CalledProcessError as error:
                give_up(f"network namespaces need root: {error.stderr.decode().strip()}")
            stack.callback(_ip, "netns", "delete", machine.name)
            _ip("-n", machine.name, "link", "set", "lo", "up")
        yield made


@contextlib.contextmanager
def no_way_out():
    """For this thread and all that it starts."""
    need_tool("ip")
    with contextlib.ExitStack() as stack:
        try:
            stack.enter_context(own_network())
        except IsolationError as error:
            give_up(str(error))
        assert subprocess.check_output(["ip", "route", "show", "default"]) == b""
        yield
