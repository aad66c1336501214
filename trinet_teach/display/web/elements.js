// Elements made from data. A string is always added as text, never as markup.

/** Set attributes; `onclick` and its like add listeners, and false or null removes the attribute. */
export function assign(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value === false || value == null) element.removeAttribute(name);
    else if (element.getAttribute(name) !== String(value)) element.setAttribute(name, value);
  }
  return element;
}

/** Replace an element's children. Arrays are flattened; false and null are skipped. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child !== false && child != null));
  return element;
}

export const html = (tag, attributes = {}, ...children) =>
  fill(assign(document.createElement(tag), attributes), children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(assign(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes), children);

/** The kit's classes for a style such as "blue dashed". */
export const classes = (style) => style.split(" ").filter(Boolean).map((word) => `tn-${word}`).join(" ");

export const row = (...children) => html("div", { class: "tn-row" }, children);
export const stack = (...children) => html("div", { class: "tn-stack" }, children);
export const note = (...children) => html("p", { class: "tn-note" }, children);

/** Side by side where there is room, the first the wider; one above the other on a phone. */
export const columns = (first, second) => html("div", { class: "tn-columns" }, first, second);

export const readout = (label, value, style = "") =>
  html("div", { class: "tn-readout" }, html("span", {}, label), html("b", { class: classes(style) }, value));

export function table(headings, rows) {
  const head = html("tr", {}, headings.map((heading) => html("th", { scope: "col" }, heading)));
  const body = rows.map((cells) => html("tr", {}, cells.map((cell) => html("td", {}, cell))));
  return html("div", { class: "tn-scroll" }, html("table", {}, html("thead", {}, head), html("tbody", {}, body)));
}
