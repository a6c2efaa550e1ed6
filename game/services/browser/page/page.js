// Connects to the game, shows its picture, and acts on its words. messages.py has their forms.
import { watchDesk } from "./desk.js";
import { watchGamepad } from "./gamepad.js";
import { Reporter, pictureSize } from "./reporter.js";
import { watchTouch } from "./touch.js";

const CONNECTING_MS = 20000;
const GATHERING_MS = 3000;
const [picture, sound, cursor, card, status, again] = [
  "picture", "sound", "cursor", "card", "status", "again",
].map((id) => document.getElementById(id));
const reporter = new Reporter();
let connection;

function end(message) {
  if (!again.hidden) return;
  status.textContent = message;
  card.hidden = again.hidden = false;
  reporter.channel = null;
  document.exitPointerLock?.();
  connection?.close();
}

function toggleFullScreen() {
  const change = document.fullscreenElement
    ? document.exitFullscreen()
    : document.documentElement.requestFullscreen?.();
  change?.catch(() => {});
}

// `navigator.clipboard` is missing from a page that came over plain HTTP.
function copy(text) {
  const write = (event) => {
    event.clipboardData.setData("text/plain", text);
    event.preventDefault();
  };
  addEventListener("copy", write);
  document.execCommand("copy");
  removeEventListener("copy", write);
}

function hear({ mouse, pointer, toggles_full_screen, copied, farewell }) {
  if (mouse) {
    document.body.dataset.mouse = mouse;
    cursor.hidden = true;
    dispatchEvent(new Event("mousemode"));
  }
  if (pointer) {
    cursor.hidden = false;
    cursor.style.left = `${100 * pointer[0]}%`;
    cursor.style.top = `${100 * pointer[1]}%`;
  }
  if (toggles_full_screen) toggleFullScreen();
  if (copied) copy(copied);
  if (farewell) end(farewell);
}

async function ask(route, options) {
  const response = await fetch(route + location.search, options).catch(() => {
    throw new Error("The game's machine does not answer.");
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

function gathered() {
  return new Promise((done) => {
    connection.onicecandidate = ({ candidate }) => candidate || done();
    setTimeout(done, GATHERING_MS);
  });
}

async function connect() {
  const iceServers = await (await ask("servers")).json();
  connection = new RTCPeerConnection({ iceServers, bundlePolicy: "max-bundle" });
  for (const [kind, element] of [["video", picture], ["audio", sound]]) {
    const { receiver } = connection.addTransceiver(kind, { direction: "recvonly" });
    receiver.jitterBufferTarget = 0;
    element.srcObject = new MediaStream([receiver.track]);
  }
  const channel = connection.createDataChannel("input");
  const lost = () => end("The connection to the game was lost.");
  channel.onopen = () => (reporter.channel = channel);
  channel.onmessage = ({ data }) => hear(JSON.parse(data));
  channel.onclose = lost;
  connection.onconnectionstatechange = () => connection.connectionState === "failed" && lost();
  await connection.setLocalDescription();
  if (iceServers.length) await gathered();
  const body = JSON.stringify({
    sdp: connection.localDescription.sdp,
    size: pictureSize(),
    is_touch: document.body.classList.contains("touch"),
  });
  const sdp = await (await ask("offer", { method: "POST", body })).text();
  await connection.setRemoteDescription({ type: "answer", sdp });
  setTimeout(() => {
    if (channel.readyState === "connecting") {
      end("No video got through. A firewall on the game's machine may be blocking UDP.");
    }
  }, CONNECTING_MS);
}

picture.addEventListener("loadeddata", () => (card.hidden = again.hidden));
again.addEventListener("click", () => location.reload());
addEventListener("pagehide", () => end("You have left the game."));
// Browsers play sound only once the player has done something.
for (const kind of ["pointerup", "keydown"]) {
  addEventListener(kind, () => sound.paused && sound.play().catch(() => {}));
}
watchDesk(reporter, picture);
watchTouch(reporter, picture);
watchGamepad(reporter);
connect().catch((error) => end(error.message));
