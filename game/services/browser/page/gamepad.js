// The first gamepad. Its buttons have Panda3D's names, in the order of the standard layout.
const BUTTONS = [
  "face_a", "face_b", "face_x", "face_y", "lshoulder", "rshoulder", "left_trigger", "right_trigger",
  "back", "start", "lstick", "rstick", "dpad_up", "dpad_down", "dpad_left", "dpad_right",
];
const POLL_MS = 16;

export function watchGamepad(reporter) {
  let before = "";

  function poll() {
    const pad = [...navigator.getGamepads()].find((one) => one?.connected);
    const push = (index) => Math.round(100 * (pad?.axes[index] ?? 0)) / 100;
    reporter.buttons = BUTTONS.filter((_, index) => pad?.buttons[index]?.pressed);
    reporter.sticks.pad = [push(0), -push(1), push(2), -push(3)];
    document.body.classList.toggle("pad", !!pad);
    const now = `${reporter.buttons} ${reporter.sticks.pad}`;
    if (now !== before) reporter.send();
    before = now;
  }

  addEventListener("gamepadconnected", () => setInterval(poll, POLL_MS), { once: true });
}
