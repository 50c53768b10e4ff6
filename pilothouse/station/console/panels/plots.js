// Demanded against actual motion, up to the time that is shown.

import { byId } from "../core/dom.js";
import { upToNow } from "../core/history.js";
import { store, watch } from "../core/store.js";
import { Surface } from "../core/surface.js";
import { bearing, clock } from "../core/words.js";
import { roundStep } from "../map/geometry.js";

const ACTUAL = { stroke: "#0b1b2b", width: 2.5 };
const DEMANDED = { stroke: "#d45500", width: 2.5, dash: [7, 4] };
const RULE = { stroke: "#c5ced6", width: 1 };
const [LEFT, RIGHT, TITLE, AXIS] = [54, 10, 28, 22];
const turn = (degrees) => ((((degrees + 180) % 360) + 360) % 360) - 180;

const speed = (name) => ({
  name,
  leastSpan: 0.8,
  tick: (value) => value.toFixed(1),
  reads: (value) => `${value.toFixed(2)} m/s`,
  pairs: (samples) => samples.map((sample) => [sample[name], sample[`demanded_${name}`]]),
});

const HEADING = {
  name: "heading",
  leastSpan: 20,
  tick: bearing,
  reads: bearing,
  // Unwound, so that passing north is no jump.
  pairs(samples) {
    let actual = samples[0]?.heading_deg;
    return samples.map(({ heading_deg, demanded_heading_deg: demanded }) => {
      actual += turn(heading_deg - actual);
      return [actual, demanded === null ? null : actual + turn(demanded - actual)];
    });
  },
};
const STRIPS = [speed("surge"), speed("sway"), HEADING];

export function mountPlots() {
  const surface = new Surface(byId("plots"), () => render());
  const render = watch(surface.canvas, ["samples"], () => {
    if (!surface.clear("#fff")) return;
    const end = store.time;
    const start = Math.max(0, end - Number(byId("plot-span").value));
    const samples = upToNow(store.samples).filter((sample) => sample.time >= start);
    const x = (time) =>
      LEFT + ((time - start) / (end - start || 1)) * (surface.width - LEFT - RIGHT);
    const height = (surface.height - AXIS) / STRIPS.length;
    STRIPS.forEach((strip, row) => drawStrip(surface, strip, samples, x, row * height, height));
    for (const [share, align] of [
      [0, "left"],
      [0.5, "center"],
      [1, "right"],
    ]) {
      const time = start + share * (end - start);
      surface.text(clock(time), [x(time), surface.height - 10], { align });
    }
  });
  byId("plot-span").onchange = render;
}

function drawStrip(surface, strip, samples, x, top, height) {
  const pairs = strip.pairs(samples);
  if (!pairs.length) return;
  const values = pairs.flat().filter((value) => value !== null);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const step = roundStep(
    Math.max(most - least, strip.leastSpan) / Math.max(2, Math.floor(height / 32)),
  );
  const low = Math.floor(least / step);
  const high = Math.max(low + 1, Math.ceil(most / step));
  const y = (value) => top + TITLE + ((high - value / step) / (high - low)) * (height - TITLE - 8);
  for (let line = low; line <= high; line++) {
    surface.stroke(
      [
        [LEFT, y(line * step)],
        [surface.width - RIGHT, y(line * step)],
      ],
      RULE,
    );
    surface.text(strip.tick(line * step), [LEFT - 6, y(line * step)], { align: "right", size: 13 });
  }
  [ACTUAL, DEMANDED].forEach((style, column) => {
    surface.context.beginPath();
    pairs.forEach((pair, at) => {
      const joined = at > 0 && pairs[at - 1][column] !== null;
      if (pair[column] !== null)
        surface.context[joined ? "lineTo" : "moveTo"](x(samples[at].time), y(pair[column]));
    });
    surface.paint(style);
  });
  const [actual, demanded] = pairs.at(-1);
  surface.text(`${strip.name} ${strip.reads(actual)}`, [LEFT, top + 14], {
    align: "left",
    size: 15,
  });
  const asked = demanded === null ? "no demand" : `asked ${strip.reads(demanded)}`;
  surface.text(asked, [surface.width - RIGHT, top + 14], { align: "right", color: "#a03f00" });
}
