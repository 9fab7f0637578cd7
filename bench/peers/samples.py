"""The rows on absent rows, absorbed effects and large factors. The two sides of each take turns."""
import math
import shutil
import statistics

from harness import FORMULA, HERE, WORK, data, java, run

PAIRS = 5
UNITS = 10_000
MILLION = ("delaunay", 1_000_000, 200, 100)


def fit(table, stem, *flags, formula=FORMULA):
    return lambda: run("./spillover", "fit", "--data", table, "--weights", f"{stem}.gal", "--id", "id",
                       "--formula", formula, "--format", "json", *flags)


def in_turn(first, second):
    pairs = [(first(), second()) for _ in range(PAIRS)]
    return (statistics.median(own["wall"] for own, _ in pairs), statistics.median(other["wall"] for _, other in pairs),
            f"{max(own['gb'] for own, _ in pairs):.2f} GB")


def panel(method, absence=None, periods=100):
    """Both effects, and a tenth of the rows absent at random."""
    stem = data("delaunay", UNITS)
    table = WORK / f"{absence or 'balanced'}-{periods}.csv"
    assumed = ["--absent", absence] if absence else []
    if not table.exists():
        run("./spillover", "simulate", "--weights", f"{stem}.gal", "--periods", periods, "--effects", "both",
            "--equation", "y: x1=1, x2=1, x3=1, x4=1, x5=1, rho=0.6", "--out", table,
            *assumed, *(["--absent-share", 0.1] if absence else []))
    return fit(table, stem, "--time", "period", "--effects", "both", "--method", method, *assumed)


def regions(size, *flags, formula=FORMULA):
    stem = data(*size)
    return fit(f"{stem}.csv", stem, *flags, formula=formula)


def factor(*flags):
    size = ("delaunay", 100_000, 44, 44)
    return in_turn(regions(size, *flags, formula=FORMULA + " + factor(region)"), regions(size, *flags))


def least_squares():
    stem = data(*MILLION)
    peer = run("Rscript", HERE / "absorb.R", f"{stem}.csv") if shutil.which("Rscript") else {}
    return (peer.get("seconds", math.nan), java("WarmTimings", "absorb", stem, 5)["seconds"],
            "" if "seconds" in peer else "fixest is not installed")


ROWS = {
    f"{absence}-{method}": (f"10,000 by 100 with a tenth {absence} against balanced, {method}, whole command",
                            lambda method=method, absence=absence: in_turn(panel(method, absence), panel(method)))
    for method in ("ml", "2sls") for absence in ("unobserved", "gone")
} | {
    "absorb": ("1,000,000 units with 20,000 absorbed levels against none, whole command",
               lambda: in_turn(regions(MILLION, "--absorb", "region"), regions(MILLION))),
    "feols": ("The same by least squares with clusters, warm: fixest against ours", least_squares),
    "absorb-rows": ("Absorbed levels at 1,000,000 units against 100,000",
                    lambda: in_turn(regions(MILLION, "--absorb", "region"),
                                    regions(("delaunay", 100_000, 50, 40), "--absorb", "region"))),
    "gone-rows": ("A tenth gone by ML at 100 periods against 10",
                  lambda: in_turn(panel("ml", "gone"), panel("ml", "gone", 10))),
    "factor": ("100,000 units with a factor of 1,936 levels against none, whole command", factor),
    "factor-sem": ("The same for sem", lambda: factor("--model", "sem")),
    "factor-2sls": ("The same by 2SLS", lambda: factor("--method", "2sls")),
}
AT_LEAST = {"feols": 1}
AT_MOST = {"unobserved-ml": 4, "gone-ml": 4, "unobserved-2sls": 2, "gone-2sls": 2, "absorb": 2, "absorb-rows": 12,
           "gone-rows": 12, "factor": 15, "factor-sem": 15, "factor-2sls": 15}
