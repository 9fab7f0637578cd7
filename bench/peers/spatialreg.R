# Rscript spatialreg.R STEM METHOD REPEATS: fits the lag model with standard errors and impacts,
# and prints one line of JSON. fitSeconds is the median over the repeats.
suppressPackageStartupMessages({
  library(spdep)
  library(spatialreg)
})

# spdep's read.gal takes time quadratic in the units (over 10 minutes for 100,000), so the peer
# gets a quick reader for the files that make_data.py writes.
read_neighbours <- function(file) {
  tokens <- scan(file, integer(), skip = 1, quiet = TRUE)
  units <- as.integer(scan(file, character(), n = 2, quiet = TRUE)[2])
  neighbours <- vector("list", units)
  at <- 1
  for (unit in seq_len(units)) {
    neighbours[[unit]] <- tokens[at + 1 + seq_len(tokens[at + 1])]
    at <- at + 2 + tokens[at + 1]
  }
  structure(neighbours, class = "nb", region.id = as.character(seq_len(units)))
}

args <- commandArgs(trailingOnly = TRUE)
data <- read.csv(paste0(args[1], ".csv"), colClasses = "numeric")
weights <- nb2listw(read_neighbours(paste0(args[1], ".gal")), style = "W")
seconds <- numeric(as.integer(args[3]))
for (run in seq_along(seconds)) {
  seconds[run] <- system.time({
    fit <- lagsarlm(y ~ x1 + x2 + x3 + x4 + x5, data, weights, method = args[2])
    # Traces of powers are its quickest route to impacts; the exact one inverts a dense matrix.
    effects <- impacts(fit, tr = trW(as(weights, "CsparseMatrix"), type = "MC"))
  })[["elapsed"]]
}
cat(sprintf('{"rho": %.12f, "fitSeconds": %.4f}\n', fit$rho, median(seconds)))
