// A north-up chart: which water is in view, and how to draw on it in metres.

import { Surface } from "../core/surface.js";
import { middleOf, roundStep } from "./geometry.js";

export const INK = "#0b1b2b";
const [LEAST_SCALE, MOST_SCALE] = [0.01, 120];
const FIT_MARGIN = 22;

export class Sheet extends Surface {
  centre = [0, 0];
  // Pixels to a metre.
  scale = 3;

  toScreen([north, east]) {
    const { centre, scale } = this;
    return [
      this.width / 2 + (east - centre[1]) * scale,
      this.height / 2 - (north - centre[0]) * scale,
    ];
  }

  toWorld([x, y]) {
    const { centre, scale } = this;
    return [centre[0] - (y - this.height / 2) / scale, centre[1] + (x - this.width / 2) / scale];
  }

  panBy(right, down) {
    this.centre = [this.centre[0] + down / this.scale, this.centre[1] - right / this.scale];
  }

  zoomBy(factor, about = [this.width / 2, this.height / 2]) {
    const fixed = this.toWorld(about);
    this.scale = Math.max(LEAST_SCALE, Math.min(MOST_SCALE, this.scale * factor));
    const [x, y] = this.toScreen(fixed);
    this.panBy(about[0] - x, about[1] - y);
  }

  fit(places) {
    const [low, high] = [Math.min, Math.max].map((most) =>
      [0, 1].map((axis) => most(...places.map((place) => place[axis]))),
    );
    this.centre = middleOf([low, high]);
    const room = (pixels, axis) => (pixels - 2 * FIT_MARGIN) / Math.max(1, high[axis] - low[axis]);
    this.scale = Math.max(LEAST_SCALE, Math.min(room(this.height, 0), room(this.width, 1)));
  }

  line(places, style) {
    this.stroke(
      places.map((place) => this.toScreen(place)),
      style,
    );
  }

  polygon(corners, style) {
    this.line(corners, { ...style, closed: true });
  }

  /** As one shape, so that overlaps are no darker. */
  discs(places, pixels, style) {
    this.context.beginPath();
    for (const place of places) {
      const [x, y] = this.toScreen(place);
      this.context.moveTo(x + pixels, y);
      this.context.arc(x, y, pixels, 0, 2 * Math.PI);
    }
    this.paint(style);
  }

  arrow(from, to, style) {
    const [[x0, y0], [x, y]] = [this.toScreen(from), this.toScreen(to)];
    const angle = Math.atan2(y - y0, x - x0);
    const barb = (turn) => [x - 8 * Math.cos(angle + turn), y - 8 * Math.sin(angle + turn)];
    this.stroke([[x0, y0], [x, y], barb(0.5), [x, y], barb(-0.5)], style);
  }

  label(words, place, { down = 0, ...style } = {}) {
    const [x, y] = this.toScreen(place);
    this.text(words, [x, y + down], style);
  }

  grid() {
    const step = roundStep(60 / this.scale);
    const [[top, left], [bottom, right]] = [
      this.toWorld([0, 0]),
      this.toWorld([this.width, this.height]),
    ];
    const style = { stroke: "#0b1b2b1c", width: 1 };
    for (let north = Math.ceil(bottom / step) * step; north < top; north += step) {
      this.line(
        [
          [north, left],
          [north, right],
        ],
        style,
      );
    }
    for (let east = Math.ceil(left / step) * step; east < right; east += step) {
      this.line(
        [
          [bottom, east],
          [top, east],
        ],
        style,
      );
    }
  }

  /** The scale bar, north, and for the keyboard the point that Enter taps. */
  furniture() {
    const metres = roundStep(60 / this.scale);
    const [end, y] = [14 + metres * this.scale, this.height - 12];
    const bar = [
      [14, y - 7],
      [14, y],
      [end, y],
      [end, y - 7],
    ];
    this.stroke(bar, { stroke: "#fff", width: 7 });
    this.stroke(bar, { stroke: INK, width: 3 });
    this.text(`${metres} m`, [(14 + end) / 2, y - 14]);
    this.text("↑ N", [end + 26, y - 6]);
    if (!this.canvas.matches(":focus-visible")) return;
    const [midX, midY] = [this.width / 2, this.height / 2];
    this.stroke(
      [
        [midX - 14, midY],
        [midX + 14, midY],
      ],
      { stroke: INK },
    );
    this.stroke(
      [
        [midX, midY - 14],
        [midX, midY + 14],
      ],
      { stroke: INK },
    );
  }
}
