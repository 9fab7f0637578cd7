"""scipy_side.py lag STEM times SciPy's W X for 8 columns, in breadth-first order.
scipy_side.py matrix STEM writes STEM.mtx, the symmetric form of I - 0.6 W, for CHOLMOD."""
import json
import statistics
import sys
import timeit

import numpy as np
from scipy import io, sparse
from scipy.sparse import csgraph


def relabelled_links(stem):
    with open(stem + ".gal") as gal:
        rows = [np.array(line.split(), dtype=np.int32) - 1 for line in gal.readlines()[2::2]]
    starts = np.cumsum([0] + [len(row) for row in rows])
    links = sparse.csr_matrix((np.ones(starts[-1]), np.concatenate(rows), starts))
    order = csgraph.breadth_first_order(links, 0, return_predecessors=False)
    return links[order][:, order].sorted_indices()


def main(job, stem):
    links = relabelled_links(stem)
    degrees = np.diff(links.indptr)
    if job == "lag":
        w = (sparse.diags(1 / degrees) @ links).tocsr()
        x = np.random.default_rng(1).random((w.shape[0], 8))
        print(json.dumps({"seconds": statistics.median(timeit.repeat(lambda: w @ x, number=1, repeat=41))}))
    else:
        scale = sparse.diags(degrees ** -0.5)
        matrix = sparse.identity(len(degrees)) - 0.6 * scale @ links @ scale
        io.mmwrite(stem + ".mtx", sparse.tril(matrix), symmetry="symmetric")


if __name__ == "__main__":
    main(*sys.argv[1:])
