/* cholmod_logdet FILE.mtx: times CHOLMOD's numeric factorisation of a symmetric matrix, after its
 * analysis, with its default choice of ordering. Prints one line of JSON. */
#include <cholmod.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { RUNS = 5 };

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

static int rising(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

int main(int argc, char **argv) {
  FILE *file = argc == 2 ? fopen(argv[1], "r") : NULL;
  if (!file) return 2;
  cholmod_common common;
  cholmod_start(&common);
  cholmod_sparse *matrix = cholmod_read_sparse(file, &common);
  cholmod_factor *factor = cholmod_analyze(matrix, &common);
  double seconds[RUNS];
  for (int run = 0; run < RUNS; run++) {
    double start = now();
    if (!cholmod_factorize(matrix, factor, &common) || common.status != CHOLMOD_OK) return 1;
    seconds[run] = now() - start;
  }
  qsort(seconds, RUNS, sizeof *seconds, rising);
  printf("{\"seconds\": %.4f, \"operations\": %.3g}\n", seconds[RUNS / 2], common.fl);
  return 0;
}
