// How far the figure is from closing while conditions are off. explorer/gaps.py finds where it opens.
import { minus, over, plus, scaled, size, times } from "./complex.js";
import { legVector } from "./forms.js";

// A gap under this share of its side is rounding.
const CLOSED = 1e-10;

/** Each open gap, with its `vector` in metres and the length of the `side` that it opens at the end of. */
export function openGaps({ gaps, conditions }, places, { left, adjusted }) {
  const measured = gaps.map((gap) => {
    const side = minus(places[gap.path.at(-1)], places[gap.path.at(-2)]);
    const share = gap.parts.reduce((sum, [number, factor]) => plus(sum, scaled(factor, left[number] / conditions[number].scale)), [0, 0]);
    // A run has axes and a scale of its own, which its last leg ties to the drawing's.
    const vector = times(side, gap.leg ? over(share, legVector(gap.leg, adjusted)[0]) : share);
    return { ...gap, vector, side: size(side) };
  });
  return measured.filter(({ vector, side }) => size(vector) > CLOSED * side);
}
