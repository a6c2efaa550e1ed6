// What the player holds and has done, sent as a Report of messages.py.
const HEARTBEAT_MS = 250;
const MOTION_MS = 15;
const SETTLING_MS = 200;

export function pictureSize() {
  return [innerWidth, innerHeight].map((side) => Math.max(Math.round(side * devicePixelRatio), 1));
}

export class Reporter {
  channel = null;
  buttons = [];
  sticks = { pad: [0, 0, 0, 0], touch: [0, 0, 0, 0] };
  #held = new Set();
  #news = {};
  #size = pictureSize();
  #hasFocus = true;
  #soon;
  #resizing;

  constructor() {
    setInterval(() => this.send(), HEARTBEAT_MS);
    addEventListener("blur", () => this.#focus(false));
    addEventListener("focus", () => this.#focus(true));
    document.addEventListener("visibilitychange", () => this.#focus(!document.hidden));
    addEventListener("resize", () => {
      clearTimeout(this.#resizing);
      this.#resizing = setTimeout(() => (this.#size = pictureSize()), SETTLING_MS);
    });
  }

  hold(key, isDown, typed = "") {
    if (isDown === this.#held.has(key) && !typed) return;
    const pressed = isDown && !this.#held.has(key) ? [key] : [];
    isDown ? this.#held.add(key) : this.#held.delete(key);
    this.send({ pressed, typed });
  }

  tap(key, typed = "") {
    this.send({ pressed: [key], typed });
  }

  turn(right, down) {
    const [before, lower] = this.#news.turn ?? [0, 0];
    this.#news.turn = [before + right, lower + down];
    this.sendSoon();
  }

  point({ clientX, clientY }) {
    const share = (pixels, side) => Math.min(Math.max(pixels / side, 0), 1);
    this.#news.pointer = [share(clientX, innerWidth), share(clientY, innerHeight)];
    this.sendSoon();
  }

  sendSoon() {
    this.#soon ??= setTimeout(() => this.send(), MOTION_MS);
  }

  send(input = {}) {
    const { pad, touch } = this.sticks;
    const report = {
      ...this.#news,
      ...input,
      held: [...this.#held],
      buttons: this.buttons,
      sticks: pad.map((push, index) => Math.min(Math.max(push + touch[index], -1), 1)),
      size: this.#size,
      has_focus: this.#hasFocus,
    };
    clearTimeout(this.#soon);
    [this.#news, this.#soon] = [{}, null];
    if (this.channel?.readyState === "open") this.channel.send(JSON.stringify(report));
  }

  // A key that is let go in another window would stay down here.
  #focus(hasFocus) {
    this.#hasFocus = hasFocus;
    this.#held.clear();
    this.send();
  }
}
