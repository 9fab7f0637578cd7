# Rscript spatialreg.R STEM JOB REPEATS prints one line of JSON, with the job's median seconds.
# The job is stsls, gstsls, tests, or the method of a lagsarlm with standard errors and impacts.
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
formula <- y ~ x1 + x2 + x3 + x4 + x5

# Each job returns its rho.
job <- switch(args[2],
  stsls = function() coef(stsls(formula, data, weights))[[1]],
  gstsls = function() coef(gstsls(formula, data, weights))[[1]],
  tests = function() {
    fit <- lm(formula, data)
    moran.test(data$y, weights, randomisation = FALSE)
    lm.morantest(fit, weights)
    lm.LMtests(fit, weights, test = "all")
    NULL
  },
  function() {
    fit <- lagsarlm(formula, data, weights, method = args[2])
    # Traces of powers are its quickest route to impacts; the exact one inverts a dense matrix.
    impacts(fit, tr = trW(as(weights, "CsparseMatrix"), type = "MC"))
    fit$rho
  }
)
seconds <- numeric(as.integer(args[3]))
for (run in seq_along(seconds)) {
  seconds[run] <- system.time(rho <- job())[["elapsed"]]
}
cat("{", sprintf('"rho": %.12f,', rho), sprintf('"fitSeconds": %.4f}\n', median(seconds)))
