"""Cofactors and weights, by observation index, for corrections in seconds (cc in gon) and millimetres."""

import numpy as np
from scipy import sparse

from trinet_teach.errors import listed
from trinet_teach.network.model import Network


def sigmas_of(network: Network) -> np.ndarray:
    return np.array([each.sigma for each in network.observations]) * network.scales


def cofactors_of(network: Network) -> sparse.csr_array:
    """Q: the covariance matrix, with a standard error of unit weight of 1."""
    matrix = sparse.csr_array(sparse.diags_array(sigmas_of(network) ** 2))
    if not network.covariances:
        return matrix
    scales = network.scales
    rows, columns, entries = zip(
        *((i, j, c * scales[i] * scales[j]) for i, j, c in network.covariances), strict=True
    )
    half = sparse.coo_array((entries, (rows, columns)), shape=matrix.shape)
    return sparse.csr_array(matrix + half + half.T)


def weights_of(network: Network) -> sparse.csr_array:
    """P: the inverse of Q among the observations that are used and not held, and zero elsewhere."""
    free = np.zeros(len(network.observations), bool)
    free[list(network.used)] = True
    sigmas = sigmas_of(network)
    free &= sigmas > 0
    diagonal = np.divide(1, sigmas**2, out=np.zeros_like(sigmas), where=free)
    if not network.covariances:
        return sparse.csr_array(sparse.diags_array(diagonal))
    from scipy.sparse.csgraph import connected_components

    cofactors, weights = cofactors_of(network), sparse.lil_array(sparse.diags_array(diagonal))
    labels = connected_components(cofactors)[1]
    for label in np.flatnonzero(np.bincount(labels[free]) > 1):
        members = np.flatnonzero(free & (labels == label))
        block = cofactors[members][:, members].toarray()
        if np.linalg.eigvalsh(block / np.outer(sigmas[members], sigmas[members]))[0] < 1e-12:
            names = listed(map(network.describe, members.tolist()), 3)
            raise network.error(
                f"the covariances of {names} are not those of any real measurements: their matrix is not "
                "positive definite. Check its entries and their order."
            )
        weights[np.ix_(members, members)] = np.linalg.inv(block)
    return sparse.csr_array(weights)
