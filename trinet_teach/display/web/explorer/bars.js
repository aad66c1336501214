// A bar for each correction. A tick keeps its height in the field book's own adjustment, for comparison.
import { assign, html } from "../elements.js";
import { range, signed } from "../numbers.js";
import { write } from "./words.js";

export function bars({ observations }, first, select) {
  const shown = range(observations.length).filter((i) => observations[i].sigma);
  const columns = shown.map((i) => {
    const { name, title } = observations[i];
    const [bar, tick, value] = [html("i"), html("u"), html("b")];
    const plot = html("div", {}, bar, tick, value);
    return { i, bar, tick, value, node: html("div", { title, "data-correction": name, onclick: () => select(name) }, plot, html("span", {}, name)) };
  });
  const symbols = [...new Set(shown.map((i) => observations[i].symbol))];
  const units = symbols.map((symbol) => (symbol === "″" ? "seconds" : symbol.trim())).join(" and ");
  const chart = html("div", { class: "tn-bars" }, columns.map(({ node }) => node));
  const caption = html("p", { class: "tn-note" }, "Corrections ", html("var", {}, "v"), `, in ${units}`);
  const key = html("span", { class: "tn-key" }, html("u"), " the field book’s own");
  caption.append(key);

  // A column too narrow for its number or its name shows them only when it is picked.
  const longest = Math.max(...shown.map((i) => observations[i].name.length));
  new ResizeObserver(([{ contentRect }]) => {
    const room = contentRect.width / shown.length / parseFloat(getComputedStyle(chart).fontSize);
    assign(chart, { "data-values": room > 2.35, "data-names": room > 0.5 * longest + 0.15 });
  }).observe(chart);

  function paint({ solution, selected, lit }) {
    const v = solution?.corrections;
    // Seconds and millimetres each have their own scale, with room to grow before it must give way.
    const reach = Object.fromEntries(symbols.map((symbol) => [symbol, 1e-3]));
    for (const i of shown) {
      const { symbol, sigma } = observations[i];
      reach[symbol] = Math.max(reach[symbol], sigma / 2, 1.25 * Math.abs(first[i]), Math.abs(v?.[i] ?? 0));
    }
    for (const { i, node, bar, tick, value } of columns) {
      const [now, before] = [v?.[i] ?? 0, first[i]].map((each) => (50 * each) / reach[observations[i].symbol]);
      assign(node, { class: [i === selected && "tn-selected", lit?.observations.includes(i) && "tn-lit"].filter(Boolean).join(" ") });
      assign(bar, { style: `top:${(50 - Math.max(0, now)).toFixed(1)}%;height:${Math.abs(now).toFixed(1)}%` });
      assign(tick, { style: `top:${(50 - before).toFixed(1)}%` });
      const end = now < 0 ? `top:${(50 - Math.min(now, before)).toFixed(1)}%` : `bottom:${(50 + Math.max(now, before)).toFixed(1)}%`;
      write(assign(value, { style: end }), signed(v?.[i], Math.abs(v?.[i]) < 99.995 ? 2 : 0));
    }
    key.hidden = !v || shown.every((i) => Math.abs(v[i] - first[i]) < 0.005);
    assign(chart, { "data-ticks": !key.hidden });
  }
  return { node: html("div", { class: "tn-corrections" }, caption, chart), paint };
}
