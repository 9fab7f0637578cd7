"""Writes one benchmark data set: make_data.py delaunay|knn6|random|preferential UNITS STEM gives STEM.csv and STEM.gal.

Uniform random points in arbitrary order; y = 0.6 Wy + 1 + x1 + ... + x5 + e, all N(0, 1).
Two further numbers cut the square into so many regions each way, and each region adds an effect.
"""
import sys

import numpy as np
from scipy import sparse, spatial

RHO = 0.6
REGRESSORS = 5


def network(kind, n):
    """Six one-way links at random; or four mutual ones to earlier units, chosen by how many links they have."""
    random = np.random.default_rng(1)
    starts = np.repeat(np.arange(n), 6 if kind == "random" else 4)
    if kind == "random":
        ends = random.integers(0, n, len(starts))
    else:
        # Each link copies one end of an earlier link, and the copies are followed back to a unit.
        picks = (random.random(len(starts)) * 8 * starts).astype(int)
        while (copied := picks % 2 == 1).any():
            picks[copied] = picks[picks[copied] // 2]
        ends = starts[picks // 2]
        starts, ends = np.concatenate([starts, ends]), np.concatenate([ends, starts])
    labels = random.permutation(n)
    kept = starts != ends
    matrix = sparse.csr_matrix((np.ones(kept.sum()), (labels[starts[kept]], labels[ends[kept]])), shape=(n, n))
    matrix.data[:] = 1
    return matrix


def links(kind, points):
    n = len(points)
    if kind in ("random", "preferential"):
        return network(kind, n)
    if kind == "delaunay":
        starts, neighbours = spatial.Delaunay(points).vertex_neighbor_vertices
    else:
        neighbours = spatial.cKDTree(points).query(points, 7)[1][:, 1:].ravel()
        starts = np.arange(n + 1) * 6
    matrix = sparse.csr_matrix((np.ones(len(neighbours)), neighbours, starts), shape=(n, n))
    matrix.sort_indices()
    return matrix


def main(kind, n, stem, grid):
    random = np.random.default_rng(n)
    points = random.random((n, 2))
    binary = links(kind, points)
    w = sparse.diags(1 / np.diff(binary.indptr)) @ binary
    x = random.standard_normal((n, REGRESSORS))
    shock = 1 + x.sum(axis=1) + random.standard_normal(n)
    regions = [np.ravel_multi_index((points * grid).astype(int).T, grid)] if grid else []
    for region in regions:
        shock += random.standard_normal(region.max() + 1)[region]
    y = shock
    for _ in range(80):
        y = shock + RHO * (w @ y)
    names = ["id", "y"] + [f"x{j + 1}" for j in range(REGRESSORS)] + ["region"] * len(regions)
    np.savetxt(stem + ".csv", np.column_stack([np.arange(1, n + 1), y, x, *regions]), delimiter=",",
               fmt=["%d"] + ["%.15g"] * (REGRESSORS + 1 + len(regions)), header=",".join(names), comments="")
    with open(stem + ".gal", "w") as gal:
        gal.write(f"0 {n} {kind} id\n")
        for unit in range(n):
            row = binary.indices[binary.indptr[unit]:binary.indptr[unit + 1]] + 1
            gal.write(f"{unit + 1} {len(row)}\n{' '.join(map(str, row))}\n")


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), sys.argv[3], [int(count) for count in sys.argv[4:]])
