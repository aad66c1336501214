// A position or a side is the pair [north, east], and multiplies as north + i·east does.

export const plus = ([a, b], [c, d]) => [a + c, b + d];
export const minus = ([a, b], [c, d]) => [a - c, b - d];
export const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
export const scaled = ([a, b], factor) => [a * factor, b * factor];
export const over = (first, [c, d]) => scaled(times(first, [c, -d]), 1 / (c * c + d * d));
export const size = ([a, b]) => Math.hypot(a, b);
export const phase = ([a, b]) => Math.atan2(b, a);
export const polar = (length, angle) => [length * Math.cos(angle), length * Math.sin(angle)];
export const unit = (vector) => polar(1, phase(vector));
