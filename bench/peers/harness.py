"""Makes the benchmark's data, and times one process at a time."""
import functools
import json
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

HERE = Path(__file__).parent
WORK = Path("bench/target/peers")
FORMULA = "y ~ x1 + x2 + x3 + x4 + x5"
JAVA = os.environ["BENCH_JAVA"].splitlines()
INSTALL = ("on Debian: apt-get install r-cran-spatialreg r-cran-spdep r-cran-dbscan python3-scipy "
           "libsuitesparse-dev libopenblas0-pthread gcc")


def run(*command, stdin=None, **environment):
    """The JSON that a command prints, with its wall time and peak resident memory."""
    start = time.perf_counter()
    log = WORK / "stderr.log"
    with log.open("w") as errors:
        process = subprocess.Popen(list(map(str, command)), stdin=stdin, stdout=subprocess.PIPE, stderr=errors,
                                   env=os.environ | environment)
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{log.read_text()}{' '.join(map(str, command))} failed; for the peers, {INSTALL}")
    return json.loads(output or "{}") | {"wall": time.perf_counter() - start, "gb": usage.ru_maxrss * 1024 / 1e9}


def data(kind, units, *regions):
    """With two numbers, the map is cut into so many regions each way, which have effects."""
    stem = WORK / "-".join(map(str, (kind, units, *regions)))
    if not stem.with_suffix(".done").exists():
        run(sys.executable, HERE / "make_data.py", kind, units, stem, *regions)
        stem.with_suffix(".done").touch()
    return stem


def fit_once(stem, *flags):
    return run("./spillover", "fit", "--data", f"{stem}.csv", "--weights", f"{stem}.gal", "--id", "id",
               "--formula", FORMULA, "--format", "json", *flags)


@functools.cache
def command(stem, *flags):
    """The median of five whole commands, with the most memory that any took."""
    runs = [fit_once(stem, *flags) for _ in range(5)]
    return runs[0] | {"wall": statistics.median(r["wall"] for r in runs), "gb": max(r["gb"] for r in runs),
                      "fit": statistics.median(r["seconds"]["fit"] for r in runs)}


@functools.cache
def java(timings, *arguments):
    return run(*JAVA, "dev.spillover.internal.peers." + timings, *arguments)
