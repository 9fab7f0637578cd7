"""Runs the product beside its peers, one process at a time. Started by bench/run peers."""
import functools
import importlib.util
import json
import math
import os
import random
import shutil
import statistics
import subprocess
import sys
import time
from pathlib import Path

import networks
import samples
from harness import FORMULA, HERE, INSTALL, JAVA, WORK, command, data, fit_once, java, run


def warm(job, stem):
    return java("WarmTimings", job, stem, 5)["seconds"]


def panel(units=12_710, periods=2_280):
    timings = java("PanelTimings", units, periods)
    if abs(timings["tau"] - 0.4) > 0.01:
        sys.exit(f"tau is {timings['tau']}, but the data was drawn with 0.4")
    return timings


@functools.cache
def spatialreg(stem, job, repeats=1):
    return run("Rscript", HERE / "spatialreg.R", stem, job, repeats)


def require_same_rho(ours, peer):
    rho = next(c["estimate"] for c in ours["coefficients"] if c["name"] == "rho")
    if abs(rho - peer["rho"]) > 1e-6:
        sys.exit(f"rho is {rho} here, but {peer['rho']} by the peer")


def whole_command(kind, units, method):
    ours, peer = command(data(kind, units)), spatialreg(data(kind, units), method)
    require_same_rho(ours, peer)
    return peer["wall"], ours["wall"], f"{peer['gb']:.2f} GB against {ours['gb']:.2f} GB"


def warm_fit(job, units, peer_job, repeats, *flags):
    stem = data("delaunay", units)
    peer = spatialreg(stem, peer_job, repeats)
    if "rho" in peer:
        require_same_rho(command(stem, *flags), peer)
    return peer["fitSeconds"], warm(job, stem), ""


def start_up():
    columbus = ["--data", "examples/columbus/columbus.csv", "--weights", "examples/columbus/columbus.gal",
                "--id", "POLYID", "--formula", "CRIME ~ INC + HOVAL", "--model", "sdm", "--format", "json"]
    pairs = [(run("Rscript", "-e", "suppressMessages(library(spatialreg))")["wall"],
              run("./spillover", "fit", *columbus)["wall"]) for _ in range(7)]
    return *map(statistics.median, zip(*pairs)), ""


def log_determinant():
    stem = data("delaunay", 1_000_000)
    run(sys.executable, HERE / "scipy_side.py", "matrix", stem)
    run("cc", "-O2", "-I/usr/include/suitesparse", HERE / "cholmod_logdet.c", "-lcholmod", "-o", WORK / "cholmod")
    peer = min(run(WORK / "cholmod", f"{stem}.mtx", OPENBLAS_NUM_THREADS=str(threads),
                   OMP_THREAD_LIMIT=str(threads))["seconds"] for threads in {1, os.cpu_count()})
    return peer, warm("logdet", stem), ""


def lag_kernel():
    stem = data("delaunay", 1_000_000)
    return run(sys.executable, HERE / "scipy_side.py", "lag", stem)["seconds"], warm("lag", stem), ""


def scaling():
    large, small = data("delaunay", 1_000_000), data("delaunay", 100_000)
    return (command(large)["wall"], command(small)["wall"],
            f"memory {command(large)['gb'] / command(small)['gb']:.1f}x; "
            f"warm fit {warm('fit', large) / warm('fit', small):.1f}x")


def robust_gmm():
    stem = data("delaunay", 1_000_000)
    gmm, ml = command(stem, "--method", "gmm"), command(stem)
    return gmm["fit"], ml["fit"], f"{gmm['gb']:.2f} GB"


def study():
    """Our side is a whole command, with its start, over the study's 3,000 draws at this size."""
    text = Path("examples/studies/ml-against-2sls.toml").read_text()
    (WORK / "study.toml").write_text(text.replace("[20, 50, 100, 200, 500]", "500"))
    ours = run("./spillover", "montecarlo", WORK / "study.toml", "--format", "json")
    return run("Rscript", HERE / "study.R")["seconds"], ours["wall"] / 3000, "for each draw"


def simulation():
    stem = data("delaunay", 1_000_000)
    return warm("refit", stem), warm("simulate", stem), ""


def neighbours(job):
    """Both sides are whole commands. Ours also finds the interval of rho."""
    def source(units):
        if job == "knn":
            return f"{data('delaunay', units)}.csv"
        run(sys.executable, HERE / "make_map.py", units, WORK / f"map-{units}")
        return WORK / f"map-{units}.shp"

    flags = ["--knn", 6, "--coords", "x1,x2"] if job == "knn" else ["--queen"]
    small, large = source(100_000), source(1_000_000)
    *runs, million = [run("./spillover", "weights", "--data", file, "--format", "json", *flags)
                      for file in [small] * 5 + [large]]
    peer = run("Rscript", HERE / "neighbours.R", job, small)
    if peer["links"] != runs[0]["links"]:
        sys.exit(f"{runs[0]['links']} links here, but {peer['links']} by the peer")
    return (peer["wall"], statistics.median(r["wall"] for r in runs),
            f"building alone {peer['seconds']:.3g} s against {warm(job, small):.3g} s warm; "
            f"1,000,000 in {million['wall']:.3g} s and {million['gb']:.2f} GB")


def report():
    stem = data("delaunay", 25_000)
    run(sys.executable, HERE / "make_map.py", 25_000, WORK / "map-25000")
    flags = ["--map", WORK / "map-25000.shp", "--report", WORK / "report.html"]
    added = statistics.median(fit_once(stem, *flags)["wall"] - fit_once(stem)["wall"] for _ in range(7))
    return added, 1, f"{(WORK / 'report.html').stat().st_size / 1e6:.1f} MB"


def streaming():
    """The long panel goes through a pipe, since as a file it would take 7 GB."""
    def simulate(periods):
        return ["./spillover", "simulate", "--weights", "delaunay", "--units", "10000", "--periods", str(periods - 1),
                "--equation", "x1=1, x2=1, x3=1, x4=1, x5=1, rho=0.3, tau=0.4, eta=0.1"]

    file, weights = WORK / "long.csv", WORK / "long.gal"
    run(*simulate(600), "--out", file, "--out-weights", weights)
    fit = ["./spillover", "fit", "--weights", weights, "--time", "period", "--dynamic", "--formula", FORMULA,
           "--format", "json", "--data"]
    held, streamed = run(*fit, file), run(*fit, file, JAVA_OPTS="-Xmx128m")
    with subprocess.Popen(simulate(6000), stdout=subprocess.PIPE) as source:
        longer = run(*fit, "-", stdin=source.stdout, JAVA_OPTS="-Xmx128m")
    gap = max(abs(a["estimate"] - b["estimate"]) for a, b in zip(held["coefficients"], streamed["coefficients"]))
    return (streamed["wall"], held["wall"], f"{streamed['gb']:.2f} GB against {held['gb']:.2f} GB; "
            f"{longer['gb']:.2f} GB at 6,000 periods; estimates {gap:.0e} apart")


def many_responses():
    """The loop runs on the release's classes, and on a sample of the responses."""
    stem = data("delaunay", 100_000)
    release = subprocess.check_output([".ci/build-revision", Path(".ci/released").read_text().strip()], text=True).strip()
    job = [*JAVA, "dev.spillover.internal.peers.ResponseTimings"]
    run(*job, "draw", stem)
    loop = run(*job, "loop", stem, CLASSPATH=f"{release}/cli/target/lib/*:bench/target/spillover-bench.jar")
    prepared = run(*job, "prepared", stem)
    Path(f"{stem}.responses").unlink()
    pairs = list(zip(prepared["sample"], loop["sample"]))
    rho = max(abs(ours[0] - single[0]) for ours, single in pairs)
    errors = max(abs(a / b - 1) for ours, single in pairs for a, b in zip(ours[1:], single[1:]))
    if rho > 1e-6 or errors > 2e-3:
        sys.exit(f"rho is {rho} from that of a single fit, and the standard errors {errors} of theirs")
    return (loop["seconds"], prepared["seconds"],
            f"{prepared['cold']:.3g} s in a cold JVM; rho within {rho:.0e} and standard errors within {errors:.0e} of the single fits")


def numpy_panel():
    peer = run(sys.executable, HERE / "numpy_panel.py", 12_710, 2_280)
    return peer["seconds"], panel()["gmm"], f"{peer['gb']:.1f} GB for the peer"


def panel_likelihood(first, second):
    timings = java("PanelTimings", 100_000, 99, "ml")
    return timings[first], timings[second], f"both effects {timings['both']:.3g} s; live heap {timings['heap']} MB"


def panel_scaling(units, periods, fewer_units, fewer_periods):
    large, small = panel(units, periods), panel(fewer_units, fewer_periods)
    return large["gmm"], small["gmm"], f"live heap beyond the input {large['heap']} MB against {small['heap']} MB"


def points(count):
    """Points in a square of 1,000, and the same over 20 degrees each way."""
    file = WORK / f"points-{count}.csv"
    if not file.exists():
        draws = random.Random(1)
        lines = ["y,x1,x2,x3,x4,x5,east,north,lon,lat"]
        for _ in range(count):
            x = [draws.gauss(0, 1) for _ in range(5)]
            u, v = draws.random(), draws.random()
            row = [sum(x) + draws.gauss(0, 1), *x, 1000 * u, 1000 * v, 20 * u - 100, 20 * v + 30]
            lines.append(",".join(f"{value:.6f}" for value in row))
        file.write_text("\n".join(lines) + "\n")
    return file


def conley_command(count, on_globe, near=1000):
    """The cut-off that holds about so many of the points, and the command's flags for it."""
    cutoff = math.sqrt((3.77e6 if on_globe else 1e6) * near / count / math.pi)
    place = ["--coords", "lon,lat", "--distance", "great-circle"] if on_globe else ["--coords", "east,north"]
    return cutoff, ["--vcov", f"conley:{cutoff:.2f}", *place]


def least_squares(count, *flags):
    return run("./spillover", "fit", "--data", points(count), "--model", "ols", "--formula", FORMULA,
               "--format", "json", *flags)


def conley(on_globe):
    flags = conley_command(1_000_000, on_globe)[1]
    pairs = [(least_squares(1_000_000, *flags), least_squares(1_000_000)) for _ in range(5)]
    wider = least_squares(1_000_000, *conley_command(1_000_000, on_globe, 4000)[1])
    return (statistics.median(own["wall"] for own, _ in pairs), statistics.median(plain["wall"] for _, plain in pairs),
            f"{pairs[0][0]['gb']:.2f} GB, and {wider['gb']:.2f} GB at twice the cut-off")


def fixest():
    cutoff, flags = conley_command(100_000, True)
    peer = run("Rscript", HERE / "conley.R", points(100_000), f"{cutoff:.2f}")
    ours = statistics.median(least_squares(100_000, *flags, "--kernel", "uniform")["seconds"]["fit"] for _ in range(5))
    return peer.get("seconds", math.nan), ours, "" if "seconds" in peer else "fixest is not installed"


def clustering():
    timings = java("PanelTimings", 12_710, 2_280, "cluster")
    return (*reversed(timings["2sls"]),
            "; ".join(f"{name} {timings[name][1]:.3g} s against {timings[name][0]:.3g} s" for name in ("ols", "gmm", "ml")))


ROWS = {
    "start": ("Columbus, against loading spatialreg", start_up),
    "million": ("1,000,000 units, Delaunay, whole command", lambda: whole_command("delaunay", 1_000_000, "Matrix")),
    "delaunay": ("100,000 units, Delaunay, whole command", lambda: whole_command("delaunay", 100_000, "Matrix")),
    "warm": ("100,000 units, Delaunay, the fit alone", lambda: warm_fit("fit", 100_000, "Matrix", 1)),
    "nearest": ("100,000 units, 6 nearest, whole command", lambda: whole_command("knn6", 100_000, "LU")),
    "refit": ("500 units, new y on the same weights", lambda: warm_fit("refit", 500, "eigen", 9)),
    "responses": ("1,000 responses on 100,000 units: the release's loop against a prepared model", many_responses),
    "logdet": ("One log-determinant, 1,000,000 units", log_determinant),
    "lag": ("W X, 1,000,000 units, 8 columns", lag_kernel),
    "2sls": ("100,000 units, 2SLS", lambda: warm_fit("2sls", 100_000, "stsls", 5, "--method", "2sls")),
    "sac": ("100,000 units, sac by GMM",
            lambda: warm_fit("sac-gmm", 100_000, "gstsls", 3, "--model", "sac", "--method", "gmm")),
    "diagnose": ("100,000 units, diagnose", lambda: warm_fit("diagnose", 100_000, "tests", 3)),
    "robust": ("Our robust GMM against our ML, 1,000,000 units", robust_gmm),
    "scaling": ("Ours at 1,000,000 units against ours at 100,000", scaling),
    "study": ("A draw of the lag-model study at 500 units", study),
    "simulate": ("Our fit against our simulation, 1,000,000 units, same weights", simulation),
    "knn": ("6 nearest of 100,000 points", lambda: neighbours("knn")),
    "queen": ("Queen contiguity of 100,000 polygons", lambda: neighbours("queen")),
    "report": ("What a report with maps adds at 25,000 units, against a second", report),
    "stream": ("Our panel of 10,000 by 600 from CSV, streamed against in memory", streaming),
    "numpy": ("Panel of 12,710 by 2,280: NumPy's 2SLS against our GMM", numpy_panel),
    "dsyrk": ("Our panel GMM against one dsyrk", lambda: (panel()["gmm"], panel()["dsyrk"], "")),
    "lm": ("Our panel LM tests against our GMM", lambda: (panel()["tests"], panel()["gmm"], "")),
    "ml": ("Our panel ML, 100,000 by 100, against our cross-section", lambda: panel_likelihood("unit", "section")),
    "random": ("Our random effects against our fixed effects", lambda: panel_likelihood("random", "unit")),
    "periods": ("Our panel GMM at 2,280 periods against 228", lambda: panel_scaling(12_710, 2_280, 12_710, 228)),
    "units": ("Our panel GMM at 1,000,000 units against 100,000, 10 periods",
              lambda: panel_scaling(1_000_000, 10, 100_000, 10)),
    "conley": ("Conley against plain errors, 1,000,000 points, whole command", lambda: conley(False)),
    "globe": ("The same on the globe", lambda: conley(True)),
    "fixest": ("Conley on 100,000 points: fixest's covariance against our whole fit", fixest),
    "cluster": ("2SLS on 12,710 by 2,280, clustered by unit against plain", clustering),
} | samples.ROWS | networks.ROWS


# Bounds on the ratio of the first time to the second.
AT_LEAST = {"start": 2, "million": 25, "delaunay": 10, "warm": 30, "nearest": 25, "refit": 100, "logdet": 3, "lag": 3,
            "2sls": 20, "sac": 20, "diagnose": 20, "study": 100, "simulate": 1, "knn": 5, "queen": 5, "numpy": 10,
            "fixest": 1, "responses": 20} | samples.AT_LEAST
AT_MOST = {"robust": 5, "scaling": 15, "report": 1, "stream": 2, "dsyrk": 5, "lm": 3, "ml": 4, "random": 2,
           "periods": 12, "units": 12, "conley": 2, "globe": 2, "cluster": 1.5} | samples.AT_MOST | networks.AT_MOST


def result(name):
    title, measure = ROWS[name]
    first, second, remark = measure()
    ratio = first / second
    target, met = ((f"at least {AT_LEAST[name]}", ratio >= AT_LEAST[name]) if name in AT_LEAST
                   else (f"at most {AT_MOST[name]}", ratio <= AT_MOST[name]))
    print(f"| {name} | {title} | {first:.3g} | {second:.3g} | {ratio:.2f} | {target}{'' if met else ': MISSED'} "
          f"| {remark} |", flush=True)
    return {"row": name, "work": title, "firstSeconds": first, "secondSeconds": second, "ratio": ratio,
            "target": target, "met": met, "remark": remark}


def main(folder, *names):
    if not set(names) <= set(ROWS):
        sys.exit("the rows are: " + " ".join(ROWS))
    if (not set(names or ROWS) <= {"responses", *samples.ROWS, *networks.ROWS} and not shutil.which("Rscript")) or not importlib.util.find_spec("scipy"):
        sys.exit("the peers are not installed; " + INSTALL)
    WORK.mkdir(parents=True, exist_ok=True)
    run("./spillover", "info", "--format", "json")  # so that no row pays for the launcher's first start
    machine = json.loads(subprocess.check_output([*JAVA, "dev.spillover.internal.suite.Machine"]))
    print("| Row | Work | Peer or first (s) | Ours or second (s) | Ratio | Target | |\n" + "|---" * 7 + "|", flush=True)
    results = []
    for name in names or ROWS:
        results.append(result(name))
        Path(folder, "peers.json").write_text(json.dumps({"machine": machine, "results": results}, indent=2) + "\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
