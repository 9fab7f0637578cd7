"""numpy_panel.py UNITS PERIODS times a plain NumPy 2SLS of the dynamic panel with both effects."""
import json
import sys
import time

import numpy as np
from scipy import sparse


def forward_deviations(u):
    later = np.arange(len(u) - 1, 0, -1)[:, None]
    later_sums = np.cumsum(u[::-1], axis=0)[::-1][1:]
    return np.sqrt(later / (later + 1)) * (u[:-1] - later_sums / later)


def two_stage(w, y, xs):
    """Each series has a row for each period."""
    def lag(u):
        return (w @ u.T).T

    def stacked(series):
        return np.column_stack([(u - u.mean(axis=1, keepdims=True)).ravel() for u in series])

    now, past = forward_deviations(y[1:]), forward_deviations(y[:-1])
    regressors = [forward_deviations(x[1:]) for x in xs]
    exogenous = [y[:-2]] + regressors
    once = [lag(u) for u in exogenous]
    q = stacked(exogenous + once + [lag(u) for u in once])
    z = stacked(regressors + [lag(now), past, lag(past)])
    response = stacked([now])[:, 0]
    qz = q.T @ z
    first = np.linalg.solve(q.T @ q, qz)
    theta = np.linalg.solve(qz.T @ first, first.T @ (q.T @ response))
    e = response - z @ theta
    return theta, e @ e / len(e) * np.linalg.inv(qz.T @ first)


def main(n, periods):
    side = int(n ** 0.5)
    w = sparse.diags([1 / 6] * 6, [-side - 1, -side, -1, 1, side, side + 1], shape=(n, n), format="csr")
    y, *xs = np.random.default_rng(1).standard_normal((6, periods + 1, n))
    start = time.perf_counter()
    two_stage(w, y, xs)
    print(json.dumps({"seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]))
