// The keyboard and the mouse.
const PLACES = {
  Backquote: "`", Minus: "-", Equal: "=", BracketLeft: "[", BracketRight: "]", Backslash: "\\",
  Semicolon: ";", Quote: "'", Comma: ",", Period: ".", Slash: "/", ContextMenu: "menu",
  NumpadEnter: "enter",
};
const TYPED = { Enter: "\r", Backspace: "\b", Tab: "\t", Escape: "\x1b", Delete: "\x7f" };
const SHORTCUTS = { KeyA: "\x01", KeyC: "\x03", KeyX: "\x18" };
const BROWSERS_OWN = ["F5", "F11", "F12"];
const BUTTONS = ["mouse1", "mouse2", "mouse3", "mouse4", "mouse5"];
const WHEEL_STEP = 50;

// Panda3D's name for the key in that place: KeyW is w, ShiftLeft lshift, and PageUp page_up.
function keyName(code) {
  return PLACES[code] ?? code
    .replace(/^(Key|Digit)/, "")
    .replace(/^(Shift|Control|Alt|Meta)(L|R).*/, (_, key, side) => side + key.toLowerCase())
    .replace(/([a-z])([A-Z])/g, "$1_$2")
    .toLowerCase()
    .slice(0, 24);
}

function watchKeys(reporter) {
  addEventListener("keydown", (event) => {
    if (!reporter.channel || event.target.id === "typing" || BROWSERS_OWN.includes(event.code)) return;
    const isShortcut = (event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph");
    if (isShortcut && event.code === "KeyV") return; // it comes as a paste
    event.preventDefault();
    if (event.code === "Escape" && document.pointerLockElement) return document.exitPointerLock();
    if (isShortcut && event.code in SHORTCUTS) reporter.send({ typed: SHORTCUTS[event.code] });
    const letter = [...event.key].length === 1 && !isShortcut ? event.key : "";
    reporter.hold(keyName(event.code), true, TYPED[event.key] ?? letter);
  });
  addEventListener("keyup", (event) => reporter.hold(keyName(event.code), false));
  addEventListener("paste", ({ target, clipboardData }) => {
    const typed = [...clipboardData.getData("text").replace(/\s+/g, " ")].slice(0, 200).join("");
    if (target.id !== "typing") reporter.send({ typed });
  });
}

function watchMouse(reporter, picture) {
  const mode = () => document.body.dataset.mouse;
  const lock = () => picture.requestPointerLock?.()?.catch(() => {});
  let wheel = 0;

  // Touches make no mouse events, since touch.js cancels them.
  picture.addEventListener("mousedown", (event) => {
    if (mode() === "lock" && !document.pointerLockElement) return lock();
    reporter.point(event);
    reporter.hold(BUTTONS[event.button] ?? "", true);
  });
  addEventListener("mouseup", (event) => reporter.hold(BUTTONS[event.button] ?? "", false));
  addEventListener("mousemove", (event) => {
    if (mode() === "free") reporter.point(event);
    else if (document.pointerLockElement || event.buttons) reporter.turn(event.movementX, event.movementY);
  });
  picture.addEventListener("wheel", (event) => {
    event.preventDefault();
    wheel += event.deltaMode ? event.deltaY * WHEEL_STEP : event.deltaY;
    if (Math.abs(wheel) < WHEEL_STEP) return;
    reporter.tap(wheel < 0 ? "wheel_up" : "wheel_down");
    wheel = 0;
  }, { passive: false });
  addEventListener("contextmenu", (event) => event.preventDefault());
  addEventListener("mousemode", () => {
    if (mode() !== "lock") document.exitPointerLock?.();
    else if (!document.body.classList.contains("touch")) lock(); // granted soon after a click
  });
  document.addEventListener("pointerlockchange", () => {
    const isLocked = document.body.classList.toggle("locked", !!document.pointerLockElement);
    // The browser keeps the Esc that ends a lock for itself.
    if (!isLocked && mode() === "lock" && document.hasFocus()) reporter.tap("escape");
  });
}

export function watchDesk(reporter, picture) {
  watchKeys(reporter);
  watchMouse(reporter, picture);
}
