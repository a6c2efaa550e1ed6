"""The real `everstreet stream` and headless Chromium, in a network with no way out."""

import contextlib
import io

import numpy as np
import pytest
from PIL import Image

from tests.lan import no_way_out
from tests.support import need_tool
from tools.benchmarks.dedicated import running_server, spare_home
from tools.benchmarks.isolation import ADDRESS
from tools.benchmarks.services import family_of, running, wait_for
from tools.benchmarks.stream import chromium, expose_connection, received

pytestmark = pytest.mark.slow
SMALL = {"width": 640, "height": 360}
FLAGS = ("--no-announce", "--debug", "--quality=low", "--time=13:00")


class Tab:
    def __init__(self, browser, service, script="", **device):
        self.service, self.errors, self._since = service, [], len(service.said)
        self.page = page = browser.new_page(viewport=SMALL, **device)
        page.on("pageerror", self.errors.append)
        expose_connection(page)
        page.add_init_script(script)
        page.goto(service.url)

    def state(self):
        """The next that the game logs."""
        line = self.service.wait_for_line(r": (east=.*)\n", len(self.service.said))[1]
        state = dict(pair.split("=") for pair in line.split())
        return state | {"at": complex(float(state["east"]), float(state["north"]))}

    def until(self, condition):
        return wait_for(lambda: condition(state := self.state()) and state, "the game", 60)

    def stops(self):
        self.until(lambda state: state["at"] == self.state()["at"])

    def says(self, pattern):
        return self.service.wait_for_line(pattern, self._since)

    def picture(self):
        return np.asarray(Image.open(io.BytesIO(self.page.screenshot())).convert("L"), int)


@pytest.fixture
def streaming():
    need_tool("chromium")
    with contextlib.ExitStack() as stack:
        home = stack.enter_context(spare_home())
        stack.enter_context(no_way_out())
        browser = stack.enter_context(chromium())

        def start(*flags):
            return browser, stack.enter_context(running("stream", *FLAGS, *flags, environment=home))

        start.home = home
        yield start


def test_a_desktop_plays_and_its_closed_tab_leaves_nothing(streaming):
    browser, service = streaming()
    tab = Tab(browser, service)
    page, start = tab.page, tab.state()
    sockets = [one for game in family_of(service.process) for one in game.net_connections()]
    assert {one.laddr.ip for one in sockets} == {"127.0.0.1"}
    assert page.evaluate("connection.getConfiguration().iceServers") == []
    page.wait_for_timeout(1000)
    before = tab.picture()
    page.keyboard.down("w")
    tab.until(lambda state: abs(state["at"] - start["at"]) > 4)
    page.keyboard.up("w")
    tab.stops()
    assert (np.abs(tab.picture() - before) > 20).mean() > 0.1
    wait_for(lambda: received(page)["audio"]["totalAudioEnergy"] > 0, "sound", 30)

    page.mouse.click(300, 100)
    wait_for(lambda: page.evaluate("!!document.pointerLockElement"), "the lock", 30)
    heading = tab.state()["heading"]
    page.mouse.move(400, 100, steps=4)
    tab.until(lambda state: state["heading"] != heading)
    page.keyboard.press("e")
    tab.until(lambda state: state["talking"] == "1")
    page.keyboard.type("Where am I?\n")
    tab.says(r"heard 'Where am I\?'")
    page.keyboard.press("Escape")
    assert tab.until(lambda state: state["talking"] == "0")["paused"] == "0"

    page.set_viewport_size({"width": 500, "height": 400})
    wait_for(lambda: received(page)["video"]["frameWidth"] == 500, "the new size", 30)
    page.keyboard.down("s")
    tab.until(lambda state: state["at"] != tab.state()["at"])
    assert tab.errors == []
    page.close()
    tab.says("127.0.0.1 has left\n")
    assert len(family_of(service.process)) == 1
    again = Tab(browser, service)
    assert again.state()["at"] == again.state()["at"] != start["at"]


def test_without_the_token_there_is_no_game_and_the_player_keeps_theirs(streaming):
    browser, service = streaming("--voice=silent")
    door, token = service.url.split("/?token=")
    tab = Tab(browser, service)
    tab.state()
    offer = {"sdp": tab.page.evaluate("connection.localDescription.sdp"), "size": [640, 360]}
    web = tab.page.request
    for query in ("", "?token=", f"?token={token[:-1]}", "?token=%C3%A9%FF"):
        answers = [web.get(f"{door}/{query}"), web.get(f"{door}/servers{query}")]
        answers.append(web.post(f"{door}/offer{query}", data=offer))
        assert [answer.status for answer in answers] == [403] * 3
    for body in ("{", offer | {"sdp": "nonsense"}, offer | {"size": [0, 0]}, "x" * 100_000):
        assert web.post(f"{door}/offer?token={token}", data=body).status in (400, 413)
    assert tab.state() and "".join(service.said).count("is playing") == 1

    newer = Tab(browser, service)
    tab.page.wait_for_selector("text=opened in another tab", timeout=60_000)
    newer.says("first frame")
    newer.page.keyboard.down("w")
    newer.until(lambda state: state["at"] != newer.state()["at"])
    newer.page.evaluate("RTCDataChannel.prototype.send = () => {}; 0")  # as a frozen tab
    newer.stops()
    newer.page.wait_for_selector("text=Play again", timeout=60_000)
    wait_for(lambda: len(family_of(service.process)) == 1, "the game to end")


def test_a_phone_joins_a_lan_game_and_plays_by_touch(streaming):
    flags = "--bind=127.0.0.1", "--port=0", "--no-announce", "--password=swordfish", "--debug"
    with running_server(streaming.home, flags) as server:
        joining = f"--join=127.0.0.1:{server.port}", "--name=Pia", "--voice=silent"
        refused = Tab(*streaming(*joining, "--password=wrong"))
        assert refused.page.wait_for_selector("text=password", timeout=60_000)
        phone = {"has_touch": True, "is_mobile": True}
        tab = Tab(*streaming(*joining, "--password=swordfish", f"--bind={ADDRESS}"), **phone)
        page, start = tab.page, tab.state()
        touches = page.context.new_cdp_session(page)
        thumbs = []
        for name, right, down in (("#move", 0.5, 0.05), ("#look", 0.8, 0.5)):
            box = page.locator(name).bounding_box()
            at = {"x": box["x"] + right * box["width"], "y": box["y"] + down * box["height"]}
            thumbs.append(at | {"id": len(thumbs)})
            touches.send("Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": thumbs})
        tab.until(
            lambda now: abs(now["at"] - start["at"]) > 1 and now["heading"] != start["heading"]
        )
        touches.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        tab.stops()
        page.tap("text=Chat")
        tab.until(lambda state: state["chatting"] == "1")
        page.keyboard.insert_text("Olá")
        page.keyboard.press("Enter")
        tab.until(lambda state: state["chatting"] == "0")
        for button in ("Talk", "Type"):
            page.tap(f"button:text-is('{button}')")
        page.keyboard.insert_text("Olá!")
        for key in ("Backspace", "Enter"):
            page.keyboard.press(key)
        tab.says("heard 'Olá'")
        page.tap("text=Back")
        page.tap("text=Menu")
        tab.until(lambda state: state["paused"] == "1")
        page.touchscreen.tap(450, 200)
        tab.until(lambda state: state["paused"] == "0")
        assert tab.errors == []
        page.close()
        wait_for(lambda: "Pia left" in "".join(server.said), "the player to leave", 30)


def test_a_gamepad_walks_and_pauses(streaming):
    """With a stand-in for the browser's, since a test cannot plug one in."""
    script = """window.pad = { connected: true, axes: [0, 0, 0, 0], buttons: [] };
        navigator.getGamepads = () => [null, pad];"""
    tab = Tab(*streaming("--voice=silent"), script)
    start = tab.state()
    tab.page.evaluate("dispatchEvent(new Event('gamepadconnected')); pad.axes[1] = -1")
    way = tab.until(lambda state: abs(state["at"] - start["at"]) > 2)["at"] - start["at"]
    assert np.angle(way * 1j ** (float(start["heading"]) / 90 - 1)) == pytest.approx(0, abs=0.2)
    tab.page.evaluate("pad.buttons[9] = { pressed: true }")
    tab.until(lambda state: state["paused"] == "1")
