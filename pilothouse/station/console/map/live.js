// The live map, which the console and the judges' display share.

import { byId, onToggle, press, setText } from "../core/dom.js";
import { upToNow } from "../core/history.js";
import { store, watch } from "../core/store.js";
import { latLon } from "../core/words.js";
import { addControls } from "./controls.js";
import { placeOf } from "./geometry.js";
import { mountGestures } from "./gestures.js";
import { mountLegend } from "./legend.js";
import { drawScene } from "./scene.js";
import { Sheet } from "./sheet.js";
import { OUTSIDE } from "./symbols.js";

const TOPICS = [
  "status",
  "chart",
  "objects",
  "structures",
  "placards",
  "zones",
  "viewpoints",
  "plan",
  "samples",
];
const BOAT_LENGTHS_IN_VIEW = 22;

/** The caller may set `tap(place)` and `overlay()` on what this returns. */
export function mountMap() {
  addControls(byId("map"));
  const layers = { coverage: true, trail: true, horizon: true };
  const sheet = new Sheet(byId("map"), () => map.redraw());
  const map = { sheet, tap() {}, overlay() {} };
  let framing;

  map.redraw = watch(sheet.canvas, TOPICS, (view) => {
    if (!sheet.clear(OUTSIDE)) return;
    if (framing === "fit") sheet.fit([...view.chart.fence, placeOf(view.status)]);
    if (framing === "follow") sheet.centre = placeOf(view.status);
    drawScene(sheet, view, upToNow(store.samples), layers);
    map.overlay();
    sheet.furniture();
    setText(byId("position"), latLon(view.status));
  });

  function frame(how) {
    framing = how;
    press(byId("map-fit"), how === "fit");
    press(byId("map-follow"), how === "follow");
    map.redraw();
  }

  function moved(how) {
    frame(how === "pan" || (how === "zoom" && framing === "fit") ? "free" : framing);
  }

  for (const [id, factor] of [
    ["map-in", 1.5],
    ["map-out", 1 / 1.5],
  ]) {
    byId(id).onclick = () => {
      sheet.zoomBy(factor);
      moved("zoom");
    };
  }
  byId("map-fit").onclick = () => frame("fit");
  byId("map-follow").onclick = () => {
    const metres = BOAT_LENGTHS_IN_VIEW * (store.live.chart?.boat.length ?? Infinity);
    if (framing === "fit")
      sheet.scale = Math.max(sheet.scale, Math.min(sheet.width, sheet.height) / metres);
    frame(framing === "follow" ? "free" : "follow");
  };
  onToggle(byId("map-key"), (shown) => (byId("legend").hidden = !shown));
  for (const box of byId("legend").querySelectorAll("input")) {
    box.onchange = () => {
      layers[box.name] = box.checked;
      map.redraw();
    };
  }
  mountLegend(byId("legend").querySelector("canvas"));
  mountGestures(sheet, { tap: (place) => map.tap(place), moved });
  frame("fit");
  return map;
}
