package dev.spillover.internal.diagnose;

import dev.spillover.ModelType;
import dev.spillover.TestResult;
import dev.spillover.internal.design.SeriesColumn;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.ResidualSums;
import dev.spillover.internal.estimate.ml.Candidates;
import dev.spillover.internal.estimate.ml.Candidates.Candidate;
import dev.spillover.internal.estimate.ml.Likelihood;
import dev.spillover.internal.estimate.ml.LikelihoodColumns;
import dev.spillover.internal.estimate.ml.Point;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Chooses among the seven static models. The LM tests say whether least squares will do. They
 * cannot tell sdm from an error model, so where they reject, the models are fitted and BIC decides.
 */
final class ModelChoice {

  final LikelihoodColumns data;
  final Point leastSquares;
  final List<TestResult> ofLagAndErrors;
  final List<TestResult> ofDurbinTerms;
  private final Problem problem;
  private final Map<ModelType, Candidate> fitted = new EnumMap<>(ModelType.class);
  private final Ranking ranking;

  /** The pass takes in the further columns too. */
  ModelChoice(Problem problem, List<SeriesColumn> further) {
    this.problem = problem;
    data =
        new LikelihoodColumns(
            problem,
            Stream.concat(further.stream(), Candidates.secondLags(problem).stream()).toList());
    leastSquares = Likelihood.withoutLags(data.squares);
    Candidates candidates = new Candidates(problem, data);
    SpatialScores scores = SpatialScores.of(problem, data, leastSquares);
    ofLagAndErrors = scores.ofLagAndErrors();
    ofDurbinTerms = scores.ofDurbinTerms(candidates.durbinTerms(leastSquares.theta()));
    ranking =
        new Ranking(
            problem,
            Stream.concat(ofLagAndErrors.stream(), ofDurbinTerms.stream()).toList(),
            scores.alike,
            data.squares.x().isEmpty(),
            type -> {
              Optional<Candidate> found = candidates.fitted(type);
              found.ifPresent(own -> fitted.put(type, own));
              return found.map(Candidate::bic);
            });
  }

  ModelType best() {
    return ranking.best();
  }

  /**
   * On the errors of the best model, since those of least squares would show its dependence too.
   */
  List<TestResult> ofPanel() {
    Candidate best = Objects.requireNonNull(fitted.get(best()));
    return ResidualSums.panelTests(problem, best.u(), best.filter(), best.theta());
  }

  Advice advice() {
    return ranking.advice();
  }
}
