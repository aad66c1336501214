// Two adjustments of the same angles. Both are linear, so Python sends how each answers to each angle.
import { chart, choice, columns, dot, fill, fixed, plan, readout, row, signed, slider, stack, sum, transpose, watch, wrap } from "../../display/web/kit.js";
import { COLOURS, pairedBars } from "./bars.js";

const bearing = (from, to) => Math.atan2(to[1] - from[1], to[0] - from[0]);

export function render({ model, el }) {
  const { points, angles, responses, names, chooser } = model.get("figure");
  const map = plan({ points: Object.values(points), width: 340, height: 210, margin: 26, alt: "The figure, with the chosen angle marked." });
  const graph = chart({ x: [0, 1], y: [0, 1], xLabel: "angle", yLabel: "correction (″)", height: 330, alt: `Corrections: ${names.join(" beside ")}.` });
  const middle = transpose(Object.values(points)).map((values) => sum(values) / values.length);
  const numbers = row();
  const controls = stack(
    choice(model, "variant", { label: chooser, options: Object.keys(responses).sort() }),
    choice(model, "angle", { label: "Angle", options: angles.map(([name, station], place) => [place, `${name} at ${station}`]) }),
    slider(model, "error", { label: "Error added to it", min: -10, max: 10, step: 0.5, format: (error) => `${signed(error, 1)}″` }),
  );
  el.append(columns(graph.node, stack(map.node, controls)), numbers);

  watch(model, () => {
    const [chosen, error] = [model.get("angle"), model.get("error")];
    const series = responses[model.get("variant")].map(([start, rows]) => start.map((value, i) => value + error * rows[chosen][i]));
    const labels = angles.map(([name], place) => (angles.length < 12 || place % 3 === 1 ? name : ""));
    graph.draw(pairedBars(graph, series, labels, 2));

    const [station, ...sights] = angles[chosen].slice(1).map((name) => points[name]);
    const [first, second] = sights.map((sight) => bearing(station, sight));
    map.draw(
      angles.map(([, at, back, fore]) => map.line([points[back], points[at], points[fore]], "muted thin")),
      map.line([sights[0], station, sights[1]], "purple"),
      map.arc(station, 22, first, wrap(second - first), "purple thick"),
      Object.entries(points).map(([name, place]) => {
        const away = bearing(middle, place);
        return [map.dot(place, "ink", 2.5), name.length < 3 && map.text(place, name, "ink bold", { dx: 15 * Math.sin(away), dy: -15 * Math.cos(away) })];
      }),
    );
    const gap = Math.max(...series[0].map((value, i) => Math.abs(value - series[1][i])));
    fill(
      numbers,
      series.map((values, which) => readout(`[vv], ${names[which]}`, fixed(dot(values, values)), COLOURS[which])),
      readout("Largest difference", `${fixed(gap)}″`),
    );
  });
}
