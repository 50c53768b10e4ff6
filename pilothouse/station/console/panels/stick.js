// An on-screen stick. It measures from where the finger lands, so that a mere tap gives nothing.

const DEAD_ZONE = 0.08;

export class Stick {
  right = 0;
  up = 0;
  #held = null;

  constructor(pad, changed) {
    this.pad = pad;
    pad.onpointerdown = (event) => {
      if (this.#held || event.button !== 0) return;
      pad.setPointerCapture(event.pointerId);
      this.#held = { id: event.pointerId, x: event.clientX, y: event.clientY };
    };
    pad.onpointermove = (event) => {
      if (event.pointerId !== this.#held?.id) return;
      const share = (pixels) => {
        const raw = Math.max(-1, Math.min(1, pixels / (pad.clientWidth * 0.35)));
        return Math.abs(raw) < DEAD_ZONE ? 0 : raw;
      };
      [this.right, this.up] = [
        share(event.clientX - this.#held.x),
        share(this.#held.y - event.clientY),
      ];
      changed();
    };
    pad.onpointerup =
      pad.onpointercancel =
      pad.onlostpointercapture =
        (event) => {
          if (event.pointerId !== this.#held?.id) return;
          this.release();
          changed();
        };
    pad.oncontextmenu = (event) => event.preventDefault();
  }

  release() {
    [this.#held, this.right, this.up] = [null, 0, 0];
  }

  show(right, up) {
    this.pad.style.setProperty("--right", right);
    this.pad.style.setProperty("--up", up);
  }
}
