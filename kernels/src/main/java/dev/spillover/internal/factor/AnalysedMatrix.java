package dev.spillover.internal.factor;

import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.parallel.Workers;

/**
 * W laid out for factorising I - ρW at any ρ.
 *
 * @param entries for each triangle, W's entries in the order that the fronts take them: one
 *     triangle for Cholesky, two for LU
 */
public record AnalysedMatrix(Analysis analysis, double[][] entries) {
  public static AnalysedMatrix forCholesky(Analysis analysis, Csr symmetric, Workers workers) {
    return new AnalysedMatrix(analysis, new double[][] {analysis.lowerEntries(symmetric, workers)});
  }

  public static AnalysedMatrix forLu(Analysis analysis, Csr w, Csr transpose, Workers workers) {
    return new AnalysedMatrix(
        analysis,
        new double[][] {
          analysis.lowerEntries(w, workers), analysis.lowerEntries(transpose, workers)
        });
  }
}
