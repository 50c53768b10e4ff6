// The map's key, drawn with the map's own symbols.

import { Surface } from "../core/surface.js";
import { spaced } from "../core/words.js";
import { STYLES } from "./scene.js";
import { INK } from "./sheet.js";
import { DOCK, DRAWN_KINDS, FENCE, drawSymbol } from "./symbols.js";

const LINES = {
  plan: STYLES.plan,
  trail: STYLES.trail,
  fence: FENCE,
  horizon: STYLES.horizon,
  "search area": STYLES.searchArea,
};
const AREAS = {
  searched: STYLES.searched,
  "not searched": STYLES.unseen,
  "keep out": STYLES.zone,
  dock: DOCK,
};
const ROW = 24;

export function mountLegend(canvas) {
  const surface = new Surface(canvas, () => {
    surface.clear("#fff");
    const name = (words, x, row) =>
      surface.text(words, [x, ROW * (row + 0.6)], { align: "left", halo: false });
    [...DRAWN_KINDS, "in doubt"].forEach((kind, row) => {
      drawSymbol(surface, [16, ROW * (row + 0.6)], kind, "unknown", kind === "in doubt", 7);
      name(spaced(kind), 34, row);
    });
    Object.entries({ ...LINES, ...AREAS }).forEach(([words, style], row) => {
      const y = ROW * (row + 0.6);
      if (words in LINES)
        surface.stroke(
          [
            [134, y],
            [164, y],
          ],
          style,
        );
      else
        surface.stroke(
          [
            [134, y - 7],
            [164, y - 7],
            [164, y + 7],
            [134, y + 7],
          ],
          { stroke: INK, ...style, width: 1, closed: true },
        );
      name(words, 172, row);
    });
  });
}
