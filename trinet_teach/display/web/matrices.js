// Small dense linear algebra. A matrix is an array of rows.

export function dot(first, second) {
  let total = 0;
  for (let i = 0; i < first.length; i++) total += first[i] * second[i];
  return total;
}

export const transpose = (matrix) => Array.from(matrix[0] ?? [], (_, column) => matrix.map((row) => row[column]));

export function multiply(left, right) {
  const columns = transpose(right);
  return left.map((row) => columns.map((column) => dot(row, column)));
}

/**
 * Cholesky's factor L of a symmetric matrix, as { forward(b) = L⁻¹b, solve(b), dependent }.
 * A row that follows from earlier rows is listed in `dependent`, and its unknown is given as zero.
 */
export function cholesky(matrix, tolerance = 1e-11) {
  const size = matrix.length;
  const lower = [];
  const dependent = [];
  function forward(right) {
    const result = new Float64Array(size);
    for (let i = 0; i < lower.length; i++) {
      const row = lower[i];
      let rest = right[i];
      for (let j = 0; j < i; j++) rest -= row[j] * result[j];
      result[i] = rest / row[i];
    }
    return result;
  }
  for (let i = 0; i < size; i++) {
    const row = forward(matrix[i]);
    const pivot = matrix[i][i] - dot(row, row);
    row[i] = pivot > tolerance * matrix[i][i] ? Math.sqrt(pivot) : Infinity;
    if (row[i] === Infinity) dependent.push(i);
    lower.push(row);
  }
  function solve(right) {
    const result = forward(right);
    for (let i = size - 1; i >= 0; i--) {
      result[i] /= lower[i][i];
      for (let j = 0; j < i; j++) result[j] -= lower[i][j] * result[i];
    }
    return Array.from(result);
  }
  return { forward, solve, dependent };
}

/** The method of correlates for B v + w = 0, with `q` the diagonal of Q: { k, v, pvv }. */
export function correlates(B, w, q = B[0].map(() => 1)) {
  const BQ = B.map((row) => row.map((entry, i) => entry * q[i]));
  const k = cholesky(BQ.map((row) => B.map((other) => dot(row, other)))).solve(w.map((each) => -each));
  return { k, v: transpose(BQ).map((column) => dot(column, k)), pvv: -dot(k, w) };
}
