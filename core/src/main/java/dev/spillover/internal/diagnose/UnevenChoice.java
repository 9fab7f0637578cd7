package dev.spillover.internal.diagnose;

import dev.spillover.Estimate;
import dev.spillover.ModelType;
import dev.spillover.SpilloverException;
import dev.spillover.TestResult;
import dev.spillover.internal.estimate.Estimation;
import dev.spillover.internal.estimate.Method;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.Rejections;
import dev.spillover.internal.estimate.Remedies;
import dev.spillover.internal.estimate.ResidualSums;
import dev.spillover.internal.estimate.SimplerModels;
import dev.spillover.internal.estimate.adjusted.AdjustedScore;
import dev.spillover.internal.estimate.linear.TwoStageLeastSquares;
import dev.spillover.internal.sample.Filter;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.text.ModelFault;
import dev.spillover.internal.text.RemedyMessage;
import dev.spillover.internal.text.Words;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Chooses among the static models on an uneven sample, which has no likelihood to compare. In BIC,
 * a model's deviance is replaced by the statistics of what it leaves out. Those come from sdm: by
 * the adjusted score for the models without λ, and for the others by 2SLS, which stays consistent
 * under spatial errors.
 */
final class UnevenChoice {
  /**
   * Spatial errors alone keep the LM statistic of a lag under this multiple of their own, if every
   * row is fitted.
   */
  private static final double MOST_LAG_FROM_ERRORS = 3;

  final AdjustedTests adjusted;
  final List<TestResult> ofLagAndErrors;
  final List<TestResult> ofDurbinTerms;
  private final Problem problem;
  private final List<TestResult> scores;
  private final double penalty;
  private final Optional<Durbin> byInstruments;

  /** By the adjusted score if that can be solved, and otherwise the same. */
  private final Optional<Durbin> precise;

  private final boolean solved;

  private final Ranking ranking;

  /** A fit of sdm: the squared z of ρ, and its tests. */
  private record Durbin(double rho, List<TestResult> tests) {
    static Optional<Durbin> of(Problem problem, Method<Estimation> method) {
      try {
        Estimation found = method.run().apply(problem);
        List<Estimate> estimates = found.coefficients().estimates();
        Estimate rho = estimates.get(estimates.size() - 1);
        return Optional.of(
                new Durbin(
                    Math.pow(rho.estimate() / rho.stdError(), 2),
                    Stream.concat(
                            SimplerModels.waldTests(problem, found.coefficients()).stream(),
                            found.equations().get(0).tests().stream())
                        .toList()))
            .filter(fit -> Double.isFinite(fit.rho));
      } catch (SpilloverException e) {
        return Optional.empty();
      }
    }

    double errorsLeft() {
      return statistic(tests, Rejections.RESIDUAL_LM)
          + statistic(tests, Rejections.ANSELIN_KELEJIAN);
    }
  }

  UnevenChoice(Problem problem) {
    this.problem = problem;
    adjusted = new AdjustedTests(problem);
    ofLagAndErrors = adjusted.scores.ofLagAndErrors();
    ofDurbinTerms = adjusted.scores.ofDurbinTerms(adjusted.durbin);
    scores = Stream.concat(ofLagAndErrors.stream(), ofDurbinTerms.stream()).toList();
    penalty = Math.log((double) problem.raw().observations());
    Optional<Problem> sdm =
        Optional.of(problem)
            .filter(
                any -> Ranking.leavesChoice(scores, isEmpty()) && problem.canEstimateDependence())
            .map(Problem::withDurbinTerms);
    byInstruments = sdm.flatMap(own -> Durbin.of(own, TwoStageLeastSquares.METHOD));
    Optional<Durbin> byScore =
        sdm.filter(any -> !problem.spec().sample().streamed())
            .flatMap(own -> Durbin.of(own, AdjustedScore.METHOD));
    solved = byScore.isPresent();
    precise = byScore.or(() -> byInstruments);
    ranking =
        new Ranking(
            problem, scores, adjusted.scores.alike && !effectsShowLag(), isEmpty(), this::bic);
  }

  private boolean isEmpty() {
    return adjusted.equation.coefficients().isEmpty();
  }

  /** 0 if there is no such test, or it is undefined. */
  private static double statistic(List<TestResult> tests, String name) {
    return Rejections.of(tests, name, Double.POSITIVE_INFINITY)
        .map(TestResult::statistic)
        .orElse(0.0);
  }

  /**
   * Where W changes or crosses levels, a lag passes the effects on and spatial errors do not. 2SLS
   * cannot see that.
   */
  private boolean effectsShowLag() {
    double lag = statistic(scores, adjusted.durbin.isEmpty() ? "lm-lag" : "robust-lm-lag-wx");
    return !problem.sample().balance().unobserved()
        && lag > MOST_LAG_FROM_ERRORS * statistic(scores, "lm-error") + penalty;
  }

  private Optional<Double> bic(ModelType type) {
    boolean lag = ModelForm.hasLag(type);
    boolean error = ModelForm.hasError(type);
    int added =
        (ModelForm.hasDurbin(type) ? adjusted.durbin.size() : 0) + (lag ? 1 : 0) + (error ? 1 : 0);
    if ((ModelForm.hasDurbin(type) && adjusted.durbin.isEmpty())
        || (type != ModelType.OLS
            && adjusted.equation.coefficients().size() + added + 1
                >= problem.effects().freeObservations())
        || ((lag || error) && precise.isEmpty())
        || (lag && error && byInstruments.isEmpty())
        || (error && !lag && effectsShowLag())) {
      return Optional.empty();
    }
    return Optional.of(misfit(type) + added * penalty);
  }

  /** The chi-square against a model with ρ, WX and λ. */
  private double misfit(ModelType type) {
    double wx = statistic(scores, "lm-wx");
    double errors = precise.map(Durbin::errorsLeft).orElse(0.0);
    double withoutLags = errors + precise.map(Durbin::rho).orElse(0.0);
    double withoutRho = byInstruments.map(Durbin::rho).orElse(0.0);
    List<TestResult> walds = precise.map(Durbin::tests).orElse(List.of());
    return switch (type) {
      case OLS -> withoutLags + wx;
      case SLX -> withoutLags;
      case SAR -> errors + statistic(walds, "wald-sar");
      case SDM -> errors;
      case SDEM -> withoutRho;
      case SAC -> statistic(byInstruments.orElseThrow().tests, "wald-sar");
      // The common factor is the sharper test, but it fails where λ turns the effects.
      case SEM ->
          Math.min(
              withoutRho + wx,
              Rejections.of(walds, "wald-sem", Double.POSITIVE_INFINITY)
                  .map(test -> errors + test.statistic())
                  .orElse(Double.POSITIVE_INFINITY));
    };
  }

  /**
   * On the errors of sdm if a spatial model is best, since those of least squares would show its
   * dependence too.
   */
  List<TestResult> ofPanel() {
    Set<String> names = Set.of(Rejections.PERIOD_EFFECTS, Rejections.SERIAL_CORRELATION);
    return precise
        .filter(any -> ranking.best() != ModelType.OLS)
        .map(fit -> fit.tests.stream().filter(test -> names.contains(test.name())).toList())
        .orElseGet(() -> ResidualSums.panelTests(problem, adjusted.u, Filter.NONE, 1));
  }

  /** If the sample does not allow the best model, that loses its λ. */
  Advice advice() {
    Advice best = ranking.advice();
    if (isEmpty() && best.model() == ModelType.OLS) {
      throw ModelFault.ALL_ABSORBED.error();
    }
    if (!ModelForm.hasError(best.model())) {
      return ModelForm.hasLag(best.model()) && !solved
          ? best.needing(Advice.Need.LINEAR_MOMENTS)
          : best;
    }
    if (Remedies.canFit(problem, best.model())) {
      return best;
    }
    ModelType model =
        switch (best.model()) {
          case SEM -> isEmpty() ? ModelType.SAR : ModelType.OLS;
          case SDEM -> ModelType.SLX;
          default -> ModelType.SAR;
        };
    Advice rest =
        Advice.of(
            problem,
            model,
            List.of(),
            best.text()
                + " "
                + (isEmpty() ? RemedyMessage.NO_LAMBDA : RemedyMessage.WITHOUT_LAMBDA)
                    .of(
                        Words.option(best.model()),
                        Words.option(model) + (best.model() == ModelType.SAC ? " by 2SLS" : ""))
                    .in(problem.spec().execution().wording()));
    return best.model() == ModelType.SAC ? rest.needing(Advice.Need.LINEAR_MOMENTS) : rest;
  }
}
