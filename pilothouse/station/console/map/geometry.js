// Plane geometry on `[north, east]` places.

export const placeOf = ({ north, east }) => [north, east];
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const bearingTo = (a, b) => (Math.atan2(b[1] - a[1], b[0] - a[0]) * 180) / Math.PI;
export const radians = (degrees) => (degrees * Math.PI) / 180;
export const toDecimetres = (place) => place.map((metres) => Math.round(metres * 10) / 10);
export const middleOf = (places) =>
  [0, 1].map((axis) => places.reduce((sum, place) => sum + place[axis], 0) / places.length);
export const edgesOf = (corners) =>
  corners.map((corner, at) => [corner, corners[(at + 1) % corners.length]]);

export function fromBody({ north, east, heading_deg = 0 }, [forward, right]) {
  const [cos, sin] = [Math.cos(radians(heading_deg)), Math.sin(radians(heading_deg))];
  return [north + forward * cos - right * sin, east + forward * sin + right * cos];
}

function distanceToEdge(place, [a, b]) {
  const along = (place[0] - a[0]) * (b[0] - a[0]) + (place[1] - a[1]) * (b[1] - a[1]);
  const share = Math.max(0, Math.min(1, along / (distance(a, b) ** 2 || 1)));
  return distance(place, [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])]);
}

/** Zero inside it. One corner will do. */
export function distanceToShape(place, corners) {
  const edges = edgesOf(corners);
  const crossings = edges.filter(
    ([a, b]) =>
      a[0] > place[0] !== b[0] > place[0] &&
      place[1] < a[1] + ((place[0] - a[0]) / (b[0] - a[0])) * (b[1] - a[1]),
  );
  return crossings.length % 2 ? 0 : Math.min(...edges.map((edge) => distanceToEdge(place, edge)));
}

export function nearest(items, gapTo, within) {
  let best = null;
  for (const item of items) {
    const gap = gapTo(item);
    if (gap < within) [best, within] = [item, gap];
  }
  return best;
}

/** The least of 1, 2, 5, 10, 20... that is no less than `size`. */
export function roundStep(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * [1, 2, 5, 10].find((each) => each * power >= size);
}
