// Places for labels, found afresh at each step of a drag. Everything is in the picture's units, y downwards.

/** Half the width and height of a text. */
export const halfBox = (text, height) => [height * (0.325 * text.length + 0.08), height * 0.5];

/** The centre of a box that stands `clearance` from a place, along the unit vector [dx, dy]. */
export function beside([x, y], [dx, dy], [across, down], clearance) {
  const reach = Math.min((across + clearance) / Math.abs(dx), (down + clearance) / Math.abs(dy), Math.hypot(across, down) + clearance);
  return [x + reach * dx, y + reach * dy];
}

/** Whether a segment passes through a box, by the three axes that could separate them. */
export function crosses([[x0, y0], [x1, y1]], [x, y], [across, down]) {
  const [dx, dy, mx, my] = [(x1 - x0) / 2, (y1 - y0) / 2, (x0 + x1) / 2 - x, (y0 + y1) / 2 - y];
  return (
    Math.abs(mx) < across + Math.abs(dx) &&
    Math.abs(my) < down + Math.abs(dy) &&
    Math.abs(mx * dy - my * dx) < across * Math.abs(dy) + down * Math.abs(dx)
  );
}

const COVERED = 1000;

export function lettering(width, height) {
  const taken = [];
  const reserve = (place, half) => taken.push([...place, ...half]);
  const isFree = ([x, y], [across, down]) =>
    x >= across && x + across <= width && y >= down && y + down <= height &&
    !taken.some((box) => Math.abs(box[0] - x) < box[2] + across && Math.abs(box[1] - y) < box[3] + down);

  /** The best of `places`, each [place, cost]; null if none is free, unless the label is `needed`. */
  function write(half, places, { needed = false, avoid = [] } = {}) {
    let [least, best] = [needed ? Infinity : COVERED, null];
    for (const [place, own] of places) {
      if (own >= least) continue;
      const cost = own + (isFree(place, half) ? 0 : COVERED) + 20 * avoid.filter((line) => crosses(line, place, half)).length;
      if (cost < least) [least, best] = [cost, place];
      // No cost is negative, so nothing can be better.
      if (!least) break;
    }
    if (best) reserve(best, half);
    return best;
  }
  return { reserve, write };
}
