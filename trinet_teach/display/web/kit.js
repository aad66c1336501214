// Everything that a widget's script may import.
export * from "./elements.js";
export * from "./controls.js";
export * from "./canvas.js";
export * from "./numbers.js";
export * from "./matrices.js";
