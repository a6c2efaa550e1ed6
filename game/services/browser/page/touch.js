// A touch screen: two sticks, buttons, and its own keyboard.
const RUNNING = 1.25; // how far past its rim a thumb pulls the left stick
const LOOK_GAIN = 2; // over a mouse, since a thumb has little room

// Calls back with each event of one finger, and with null when it is lifted.
function follow(element, begin, move) {
  let finger = null;
  element.addEventListener("pointerdown", (event) => {
    if (finger !== null || (element.id === "picture" && event.pointerType === "mouse")) return;
    event.preventDefault();
    element.setPointerCapture((finger = event.pointerId));
    begin(event);
  });
  element.addEventListener("pointermove", (event) => event.pointerId === finger && move(event));
  element.addEventListener("lostpointercapture", (event) => {
    if (event.pointerId !== finger) return;
    finger = null;
    move(null);
  });
}

function watchStick(reporter, element, first) {
  const push = (event) => {
    const { left, top, width } = element.getBoundingClientRect();
    const [x, y] = event ? [event.clientX - left, event.clientY - top].map((at) => 2 * at / width - 1) : [0, 0];
    const reach = Math.hypot(x, y);
    const [right, down] = [x, y].map((part) => part / Math.max(reach, 1));
    element.firstElementChild.style.translate = `${64 * right}% ${64 * down}%`;
    reporter.sticks.touch.splice(first, 2, right, -down);
    if (first === 0) reporter.hold("pad_run", reach > RUNNING);
    reporter.sendSoon();
  };
  follow(element, push, push);
}

// In a menu a finger is the pointer, and in the city it looks round.
function watchPicture(reporter, picture, field) {
  let last;
  const isPointing = () => document.body.dataset.mouse === "free";
  follow(picture, (event) => {
    last = event;
    field.blur();
    if (!isPointing()) return;
    reporter.point(event);
    reporter.hold("mouse1", true);
  }, (event) => {
    if (!event) return reporter.hold("mouse1", false);
    if (isPointing()) reporter.point(event);
    else reporter.turn(LOOK_GAIN * (event.clientX - last.clientX), LOOK_GAIN * (event.clientY - last.clientY));
    last = event;
  });
}

// Phones name no keys and rewrite whole words, so the game gets the change in the field's text.
function watchField(reporter, field) {
  let sent = [];
  field.addEventListener("input", () => {
    const now = [...field.value];
    let same = 0;
    while (same < sent.length && sent[same] === now[same]) same++;
    reporter.send({ typed: "\b".repeat(sent.length - same) + now.slice(same).join("") });
    sent = now;
  });
  field.addEventListener("keydown", ({ key }) => {
    if (key === "Backspace" && !field.value) reporter.tap("backspace", "\b");
    if (key !== "Enter") return;
    reporter.tap("enter", "\r");
    field.blur();
  });
  field.addEventListener("blur", () => ([field.value, sent] = ["", []]));
}

export function watchTouch(reporter, picture) {
  const field = document.getElementById("typing");
  const show = (isTouch) => document.body.classList.toggle("touch", isTouch);
  show(matchMedia("(pointer: coarse)").matches);
  addEventListener("pointerdown", (event) => show(event.pointerType !== "mouse"), { capture: true });
  watchStick(reporter, document.getElementById("move"), 0);
  watchStick(reporter, document.getElementById("look"), 2);
  watchPicture(reporter, picture, field);
  watchField(reporter, field);
  for (const button of document.querySelectorAll("#touch button")) {
    const { key, types } = button.dataset;
    if (key) {
      button.addEventListener("pointerdown", () => reporter.hold(key, true));
      // The button may be hidden by then, so the window hears the finger lift.
      for (const kind of ["pointerup", "pointercancel"]) {
        addEventListener(kind, ({ target }) => target === button && reporter.hold(key, false));
      }
    }
    if (types !== undefined) button.addEventListener("click", () => field.focus());
  }
}
