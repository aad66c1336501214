// Where the ground lies in the picture.
import { minus, over, plus, scaled, times } from "./complex.js";

/** The frame that holds these places in a picture, with room round them for names and for dragging. */
export function framing({ turn, clockwise, width, height }, places, margin) {
  // A file with anticlockwise angles is computed as its mirror image.
  const mirror = ([north, east]) => [north, clockwise ? east : -east];
  const flat = (vector) => times(mirror(times(vector, turn)), [0, -1]);
  const spread = places.map(flat);
  const [low, high] = [Math.min, Math.max].map((end) => [0, 1].map((axis) => end(...spread.map((place) => place[axis]))));
  const scale = Math.min((width - 2 * margin) / (high[0] - low[0]), (height - 2 * margin) / (high[1] - low[1]));
  const origin = minus([width / 2, height / 2], scaled(plus(low, high), scale / 2));
  const toVector = (vector) => scaled(flat(vector), scale);
  const toPixel = (place) => plus(origin, toVector(place));
  return {
    scale,
    toVector,
    toPixel,
    fromPixel: (pixel) => over(mirror(times(scaled(minus(pixel, origin), 1 / scale), [0, 1])), turn),
    holds: (place) => toPixel(place).every((value, axis) => value >= 0 && value <= [width, height][axis]),
  };
}
