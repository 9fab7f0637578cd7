# Rscript neighbours.R JOB FILE builds neighbours from a file, and prints the seconds and the links.
suppressPackageStartupMessages({
  library(dbscan)  # Without it, spdep compares all pairs of points.
  library(sf)
  library(spdep)
})
args <- commandArgs(trailingOnly = TRUE)
if (args[1] == "knn") {
  points <- as.matrix(read.csv(args[2])[c("x1", "x2")])
  seconds <- system.time(neighbours <- knn2nb(knearneigh(points, 6)))
} else {
  map <- st_read(args[2], quiet = TRUE)
  seconds <- system.time(neighbours <- poly2nb(map))
}
cat(sprintf('{"seconds": %.3f, "links": %d}\n', seconds[["elapsed"]], sum(card(neighbours))))
