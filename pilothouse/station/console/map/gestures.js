// Drag, pinch, wheel and keys on a chart. Only a short, still touch of one finger is a tap.

import { distance, middleOf } from "./geometry.js";

const TAP_PIXELS = 8;
const KEY_STEPS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const KEY_ZOOMS = { "+": 1.4, "=": 1.4, "-": 1 / 1.4 };

/**
 * `moved(how)` follows a "pan" or a "zoom", or "focus". `grab(place)` may give `{move, drop}` for
 * something that is to be dragged in place of the chart.
 */
export function mountGestures(sheet, { tap, moved, grab = () => null }) {
  const { canvas } = sheet;
  const pointers = new Map();
  let [landedAt, isTap, grabbed] = [null, false, null];

  function pixelOf({ clientX, clientY }) {
    const { left, top } = canvas.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  function drop() {
    grabbed?.drop();
    grabbed = null;
  }

  canvas.onpointerdown = (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, (landedAt = pixelOf(event)));
    isTap = pointers.size === 1;
    drop();
    if (isTap) grabbed = grab(sheet.toWorld(landedAt));
  };

  canvas.onpointermove = (event) => {
    if (!pointers.has(event.pointerId)) return;
    const pixel = pixelOf(event);
    isTap &&= distance(pixel, landedAt) < TAP_PIXELS;
    if (isTap) return;
    const before = [...pointers.values()];
    const after = [...pointers.set(event.pointerId, pixel).values()];
    if (grabbed) return grabbed.move(sheet.toWorld(pixel));
    const [from, to] = [middleOf(before), middleOf(after)];
    sheet.panBy(to[0] - from[0], to[1] - from[1]);
    if (after.length === 2) sheet.zoomBy(distance(...after) / (distance(...before) || 1), to);
    moved(after.length === 1 ? "pan" : "zoom");
  };

  canvas.onpointerup = canvas.onpointercancel = (event) => {
    if (!pointers.delete(event.pointerId)) return;
    drop();
    if (isTap && event.type === "pointerup") tap(sheet.toWorld(landedAt));
    isTap = false;
  };

  const zoomByWheel = (event) => {
    event.preventDefault();
    sheet.zoomBy(Math.exp(-event.deltaY / 400), pixelOf(event));
    moved("zoom");
  };
  canvas.addEventListener("wheel", zoomByWheel, { passive: false });

  canvas.onfocus = canvas.onblur = () => moved("focus");
  canvas.onkeydown = (event) => {
    const [step, zoom] = [KEY_STEPS[event.key], KEY_ZOOMS[event.key]];
    if (event.ctrlKey || event.metaKey) return;
    if (step) sheet.panBy(...step.map((way) => way * (event.shiftKey ? 4 : 30)));
    else if (zoom) sheet.zoomBy(zoom);
    else if (event.key === "Enter") tap([...sheet.centre]);
    else return;
    event.preventDefault();
    if (step || zoom) moved(step ? "pan" : "zoom");
  };
}
