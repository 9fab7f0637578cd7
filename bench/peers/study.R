# One design of the lag-model study at 500 units, as a plain loop. Prints the seconds for each draw.
suppressPackageStartupMessages({
  library(spdep)
  library(spatialreg)
})
weights <- nb2listw(cell2nb(20, 25), style = "W")
inverse <- invIrW(weights, 0.5)
draws <- 30
seconds <- system.time(for (draw in seq_len(draws)) {
  x <- runif(500, 20, 50)
  y <- as.vector(inverse %*% (2 + 2 * x + rnorm(500)))
  lagsarlm(y ~ x, listw = weights)
  stsls(y ~ x, listw = weights)
})[["elapsed"]]
cat(sprintf('{"seconds": %.6f}\n', seconds / draws))
