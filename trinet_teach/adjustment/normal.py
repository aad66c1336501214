"""Sparse normal equations: their solution, and just those entries of the inverse that precision needs."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse
from scipy.linalg import solve_triangular
from scipy.sparse.linalg import splu

_BLOCK = 64
# Lets a singular matrix be factorised, so that its small pivots can show where the trouble is.
_NUDGE = 1e-15
_SINGULAR = 1e-13


class NormalEquations:
    """A positive definite matrix, scaled to a unit diagonal and factorised as L D Lᵀ in a sparse order."""

    def __init__(self, matrix: sparse.sparray) -> None:
        self.size = matrix.shape[0]
        diagonal = matrix.diagonal()
        self._scale = 1 / np.sqrt(np.where(diagonal > 0, diagonal, 1.0))
        if self.size:
            scale = sparse.diags_array(self._scale)
            scaled = sparse.csc_array(scale @ matrix @ scale + _NUDGE * sparse.eye_array(self.size))
            self._factors = splu(
                scaled, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
            )

    def dependent(self) -> list[int]:
        """The rows that follow from others."""
        if not self.size:
            return []
        return np.flatnonzero(self._factors.U.diagonal()[self._factors.perm_c] < _SINGULAR).tolist()

    def solve(self, right: np.ndarray) -> np.ndarray:
        if not right.size:
            return np.zeros(right.shape)
        scale = self._scale.reshape(-1, *[1] * (right.ndim - 1))
        return scale * self._factors.solve(scale * right)

    def forms(self, left: sparse.sparray, right: sparse.sparray) -> np.ndarray:
        """The diagonal of leftᵀ N⁻¹ right. It is quick when each column's entries lie near each other."""
        result = np.zeros(left.shape[1])
        if not self.size:
            return result
        lower, pivots, order = self._postordered()
        scale = sparse.diags_array(self._scale)
        left, right = (sparse.csc_array(sparse.csr_array(scale @ each)[order]) for each in (left, right))
        # Each column is worked out in the block of its first row, whose front must hold all its rows.
        wanted = sparse.csc_array(abs(left) + abs(right))
        wanted.sort_indices()
        columns = np.flatnonzero(np.diff(wanted.indptr))
        homes = wanted.indices[wanted.indptr[columns]] // _BLOCK
        columns = columns[np.argsort(homes, kind="stable")]
        bounds = np.concatenate([[0], np.cumsum(np.bincount(homes, minlength=-(-self.size // _BLOCK)))])
        wanted, left, right = wanted[:, columns], left[:, columns], right[:, columns]
        fronts = _fronts(lower, wanted, bounds)
        for block, inverse in _selected_inverse(lower, pivots, fronts):
            start, stop = bounds[block : block + 2]
            one, other = (_dense(each, start, stop, fronts[block]) for each in (left, right))
            result[columns[start:stop]] = np.einsum("ij,ij->j", one, inverse @ other)
        return result

    def _postordered(self) -> tuple[sparse.csc_array, np.ndarray, np.ndarray]:
        """L and D, renumbered so that each branch of the elimination tree is a run of columns."""
        lower = sparse.csc_array(self._factors.L)
        lower.sort_indices()
        children: list[list[int]] = [[] for _ in range(self.size + 1)]
        below = np.append(lower.indices, 0)[lower.indptr[:-1] + 1]
        for column, parent in enumerate(np.where(np.diff(lower.indptr) > 1, below, self.size).tolist()):
            children[parent].append(column)
        stack, visited = children[self.size], []
        while stack:
            visited.append(column := stack.pop())
            stack += children[column]
        order = np.array(visited[::-1])
        renumbered = sparse.csc_array((lower.data, np.argsort(order)[lower.indices], lower.indptr))[:, order]
        # An entry that cancelled to zero hides a branch of the tree; the original order is always safe.
        if (np.minimum.reduceat(renumbered.indices, renumbered.indptr[:-1]) < np.arange(self.size)).any():
            order, renumbered = np.arange(self.size), lower
        return renumbered, self._factors.U.diagonal()[order], np.argsort(self._factors.perm_c)[order]


def _dense(matrix: sparse.csc_array, start: int, stop: int, rows: np.ndarray) -> np.ndarray:
    """A run of columns, whose entries all lie in the sorted `rows`."""
    entries = slice(matrix.indptr[start], matrix.indptr[stop])
    columns = np.repeat(np.arange(stop - start), np.diff(matrix.indptr[start : stop + 1]))
    block = np.zeros((len(rows), stop - start))
    block[np.searchsorted(rows, matrix.indices[entries]), columns] = matrix.data[entries]
    return block


def _fronts(lower: sparse.csc_array, wanted: sparse.csc_array, bounds: np.ndarray) -> list[np.ndarray]:
    """For each block of columns, its own rows and the later ones that it or an earlier block needs."""
    size = lower.shape[0]
    inherited: dict[int, list[np.ndarray]] = {}
    fronts = []
    for block, start in enumerate(range(0, size, _BLOCK)):
        stop = min(start + _BLOCK, size)
        needed = np.zeros(size, bool)
        needed[lower.indices[lower.indptr[start] : lower.indptr[stop]]] = True
        needed[wanted.indices[wanted.indptr[bounds[block]] : wanted.indptr[bounds[block + 1]]]] = True
        for rows in inherited.pop(block, []):
            needed[rows] = True
        fronts.append(np.flatnonzero(needed))
        if (later := fronts[-1][stop - start :]).size:
            inherited.setdefault(later[0] // _BLOCK, []).append(later)
    return fronts


def _selected_inverse(
    lower: sparse.csc_array, pivots: np.ndarray, fronts: list[np.ndarray]
) -> Iterator[tuple[int, np.ndarray]]:
    """The inverse on each front, last block first, by Takahashi's recurrence Z = D⁻¹L⁻¹ + (I − Lᵀ)Z."""
    parents = [front[_BLOCK] // _BLOCK if len(front) > _BLOCK else -1 for front in fronts]
    last_child = {parent: block for block, parent in reversed(list(enumerate(parents)))}
    kept: dict[int, np.ndarray] = {}
    for block, front in reversed(list(enumerate(fronts))):
        width, parent = min(_BLOCK, len(front)), parents[block]
        columns = _dense(lower, front[0], front[0] + width, front)
        own = solve_triangular(columns[:width], np.eye(width), lower=True, check_finite=False)
        inverse = np.empty((len(front), len(front)))
        inverse[:width, :width] = own.T @ (own / pivots[front[:width], None])
        if parent >= 0:
            places = np.searchsorted(fronts[parent], front[width:])
            inverse[width:, width:] = later = kept[parent][places][:, places]
            coupling = columns[width:] @ own
            inverse[width:, :width] = cross = -later @ coupling
            inverse[:width, width:] = cross.T
            inverse[:width, :width] -= coupling.T @ cross
            if last_child[parent] == block:
                del kept[parent]
        if block in last_child:
            kept[block] = inverse
        yield block, inverse
