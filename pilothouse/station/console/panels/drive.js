// Manual drive. It repeats while held, and anything doubtful lets go until a fresh press.

import { post } from "../core/api.js";
import { byId, setText } from "../core/dom.js";
import { on, store } from "../core/store.js";
import { percent } from "../core/words.js";
import { refusedInThePast } from "../shell/commands.js";
import { toast, toastFailure } from "../shell/notices.js";
import { Stick } from "./stick.js";

// Often enough for the boat's one-second dead-man at the demo's eightfold speed.
const MILLISECONDS_BETWEEN_ORDERS = 70;
const KEYS = {
  surge: [
    ["KeyW", "ArrowUp"],
    ["KeyS", "ArrowDown"],
  ],
  yaw: [
    ["KeyD", "ArrowRight"],
    ["KeyA", "ArrowLeft"],
  ],
  sway: [["KeyE"], ["KeyQ"]],
};
const STILL = { surge: 0, sway: 0, yaw: 0 };

export function mountDrive() {
  const [area, effort] = [byId("sticks"), byId("effort")];
  const [main, side] = [new Stick(byId("stick"), changed), new Stick(byId("sway-stick"), changed)];
  const keys = new Set();
  let [demand, timer, inFlight, stopOwed] = [STILL, null, null, false];

  function changed() {
    const held = (codes) => Number(codes.some((code) => keys.has(code)));
    const axis = (name, stick) => held(KEYS[name][0]) - held(KEYS[name][1]) || stick;
    const [surge, sway, yaw] = [
      axis("surge", main.up),
      axis("sway", side.right),
      axis("yaw", main.right),
    ];
    const moving = Boolean(surge || sway || yaw);
    if (moving && !mayDrive()) return letGo();
    main.show(yaw, surge);
    side.show(sway, 0);
    const most = effort.valueAsNumber;
    demand = { surge: surge * most, sway: sway * most, yaw: yaw * most };
    const shares = Object.entries(demand).map(([name, share]) => `${name} ${percent(share)}`);
    setText(byId("drive-says"), moving ? shares.join(", ") : "Not driving");
    setText(byId("effort-says"), percent(most));
    if (moving && !timer) {
      timer = setInterval(repeat, MILLISECONDS_BETWEEN_ORDERS);
      repeat();
    } else if (!moving && timer) {
      stopRepeating();
      sendStop();
    }
  }

  function mayDrive() {
    if (!store.linked) toast("Drive not sent: the link is stale.", "bad");
    return store.linked && !refusedInThePast("Drive");
  }

  const order = (shares) =>
    post("override", { kind: "drive", ...shares }, { seconds: 1.5, keepalive: true });

  // One at a time, so that a slow link cannot store up orders or change their order.
  function repeat() {
    inFlight ??= order(demand)
      .catch((error) => {
        toastFailure("Drive", error);
        if (error.status) stopRepeating();
        letGo();
      })
      .finally(() => (inFlight = null));
  }

  async function sendStop() {
    stopOwed = true;
    await inFlight;
    // If this is lost, the dead-man stops the boat.
    if (stopOwed && !timer) order(STILL).catch(() => {});
  }

  function stopRepeating() {
    clearInterval(timer);
    timer = null;
  }

  function letGo() {
    keys.clear();
    main.release();
    side.release();
    changed();
  }

  area.onkeydown = (event) => {
    if (!Object.values(KEYS).flat(2).includes(event.code)) return;
    event.preventDefault();
    // Some systems send no key-up while a modifier is held.
    if (event.repeat || event.metaKey || event.ctrlKey || event.altKey) return;
    keys.add(event.code);
    changed();
  };
  area.onkeyup = (event) => keys.delete(event.code) && changed();
  area.addEventListener("keydown", (event) => event.key === "Meta" && letGo());
  area.onpointerdown = () => area.focus({ preventScroll: true });
  area.onblur = letGo;
  effort.oninput = changed;
  for (const name of ["blur", "pagehide"]) addEventListener(name, letGo);
  document.addEventListener("visibilitychange", letGo);
  on("link", (trouble) => trouble && timer && letGo());
  for (const name of ["time shifted", "tab"]) on(name, letGo);
  // No last order here: it would take the helm back from the command that follows.
  on("hands off", () => {
    stopOwed = false;
    stopRepeating();
    letGo();
  });
  changed();
}
