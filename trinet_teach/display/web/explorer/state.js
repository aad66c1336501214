// From what the reader has set to everything that is shown. No element is touched here.
import { range } from "../numbers.js";
import { plus } from "./complex.js";
import { adjust } from "./correlates.js";
import { errorEllipses } from "./ellipses.js";
import { linearise } from "./forms.js";
import { openGaps } from "./gaps.js";
import { degeneracy, trueValues } from "./shape.js";

// A station may be called "constructor".
export const entry = (object, name, otherwise) => (Object.hasOwn(object, name) ? object[name] : otherwise);

/** The figure as it stands: its places, its values, and either a `fault` in words or a `solution`. */
export function evaluate(problem, { shifts = {}, weights = {}, off = [], moved = {}, ellipses = false }) {
  const { observations, conditions, stations } = problem;
  const places = stations.map(({ name, place }) => plus(place, entry(moved, name, [0, 0])));
  const exact = Object.keys(moved).length ? trueValues(problem, places) : null;
  const state = {
    places,
    isMoved: exact !== null,
    values: observations.map((each, i) => (exact ? exact[i] + each.error : each.value) + entry(shifts, each.name, 0) / each.scale),
    weights: observations.map(({ name }) => entry(weights, name, 1)),
    changed: range(observations.length).filter((i) => entry(shifts, observations[i].name, 0) || entry(weights, observations[i].name, 1) !== 1),
    active: range(conditions.length).filter((number) => !off.includes(conditions[number].label)),
    culprits: [],
    gaps: [],
  };
  const degenerate = exact && degeneracy(problem, places, exact);
  if (degenerate) return { ...state, ...degenerate };
  // A moved figure is plane, and its angles may have passed through zero: its conditions lose those constants.
  const offsets = conditions.map((each) => (exact ? linearise(each, exact)[0] : 0));
  const solution = adjust(problem, { ...state, offsets });
  if (solution.fault) return { ...state, fault: solution.fault };
  return {
    ...state,
    solution,
    gaps: openGaps(problem, places, solution),
    ellipses: ellipses && state.active.length === problem.redundancy ? errorEllipses(problem, places, state.weights) : null,
  };
}
