"""The rows on networks, which fill in too much to be factorised."""
from harness import data
from samples import fit, in_turn


def against_map(kind, units):
    network, plain = data(kind, units), data("delaunay", units)
    return in_turn(fit(f"{network}.csv", network), fit(f"{plain}.csv", plain))


SIZES = {"": (100_000, 2), "-million": (1_000_000, 3)}
ROWS = {
    kind + suffix: (f"{units:,} units with {kind} links against Delaunay, whole command",
                    lambda kind=kind, units=units: against_map(kind, units))
    for kind in ("random", "preferential") for suffix, (units, _) in SIZES.items()
}
AT_MOST = {kind + suffix: bound for kind in ("random", "preferential") for suffix, (_, bound) in SIZES.items()}
