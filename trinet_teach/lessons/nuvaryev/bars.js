// Two sets of values as pairs of bars, blue and orange.
import { roundDown } from "../../display/web/kit.js";

export const COLOURS = ["blue", "orange"];

/** The axis grows in steps from `least`, so that the bars move and the scale seldom does. */
export function pairedBars(graph, series, labels, least) {
  const largest = Math.max(least, ...series.flat().map(Math.abs));
  const step = roundDown(largest / 2);
  const reach = Math.ceil(largest / step) * step;
  const xTicks = labels.map((label, place) => [place, label]).filter(([, label]) => label);
  graph.axes({ x: [-0.6, labels.length - 0.4], y: [-reach, reach], xTicks });
  return series.map((values, which) => values.map((value, place) => graph.bar(place + 0.4 * which - 0.2, value, 0.38, COLOURS[which])));
}
