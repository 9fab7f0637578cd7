# Times fixest's least squares with absorbed regions and clustered errors, warm, and prints JSON. Argument: a CSV file.
if (!requireNamespace("fixest", quietly = TRUE)) {
  cat("{}")
  quit()
}
fixest::setFixest_nthreads(parallel::detectCores())
rows <- utils::read.csv(commandArgs(trailingOnly = TRUE)[1], colClasses = c(rep("numeric", 7), "integer"))
once <- function() {
  system.time(fixest::se(fixest::feols(y ~ x1 + x2 + x3 + x4 + x5 | region, rows, cluster = ~region)))[["elapsed"]]
}
invisible(replicate(3, once()))
cat(sprintf('{"seconds": %.3f}', stats::median(replicate(15, once()))))
