package dev.spillover.internal.model;

import dev.spillover.Diagnostics;
import dev.spillover.SystemFit;
import dev.spillover.Table;
import dev.spillover.internal.data.StreamedTable;
import dev.spillover.internal.diagnose.Diagnoser;
import dev.spillover.internal.diagnose.LagChoice;
import dev.spillover.internal.diagnose.WaldChoice;
import dev.spillover.internal.estimate.Estimation;
import dev.spillover.internal.estimate.Inference;
import dev.spillover.internal.estimate.Method;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.Variance;
import dev.spillover.internal.estimate.adjusted.AdjustedScore;
import dev.spillover.internal.estimate.gmm.KelejianPrucha;
import dev.spillover.internal.estimate.gmm.LeeYu;
import dev.spillover.internal.estimate.gmm.LinLee;
import dev.spillover.internal.estimate.linear.OrdinaryLeastSquares;
import dev.spillover.internal.estimate.linear.ThreeStageLeastSquares;
import dev.spillover.internal.estimate.linear.TwoStageLeastSquares;
import dev.spillover.internal.estimate.ml.MaximumLikelihood;
import dev.spillover.internal.result.FittedSystem;
import dev.spillover.internal.sample.Sample;
import dev.spillover.internal.specification.Request;
import dev.spillover.internal.specification.Rule;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.Options;
import dev.spillover.internal.variance.Variances;
import dev.spillover.internal.weights.SpatialWeights;
import java.util.List;
import java.util.function.BiFunction;

/** Takes a request to its method, and that method's estimation to a result. */
public final class Fitter {
  public static final List<Method<Estimation>> ESTIMATORS =
      List.of(
          OrdinaryLeastSquares.METHOD,
          MaximumLikelihood.METHOD,
          AdjustedScore.METHOD,
          TwoStageLeastSquares.METHOD,
          ThreeStageLeastSquares.METHOD,
          LinLee.METHOD,
          KelejianPrucha.METHOD,
          LeeYu.METHOD);
  public static final List<Method<List<Diagnostics>>> DIAGNOSES =
      List.of(Diagnoser.METHOD, LagChoice.METHOD, WaldChoice.METHOD);

  private Fitter() {}

  /** Refuses options that do not go together, before any data is read. */
  public static void check(Request given, int weights, boolean diagnose) {
    Request request = called(given, weights, false, diagnose);
    if (diagnose) {
      choose(DIAGNOSES, request);
    } else {
      choose(ESTIMATORS, request);
    }
  }

  public static SystemFit fit(Request given, Table table, List<SpatialWeights> weights) {
    Request request = called(given, weights.size(), table instanceof StreamedTable, false);
    return solve(
        request,
        ESTIMATORS,
        table,
        weights,
        (method, problem) ->
            new FittedSystem(
                problem, method.title(), Inference.under(problem, method.run().apply(problem))));
  }

  public static List<Diagnostics> diagnose(
      Request given, Table table, List<SpatialWeights> weights) {
    Request request = called(given, weights.size(), table instanceof StreamedTable, true);
    return solve(
        request, DIAGNOSES, table, weights, (method, problem) -> method.run().apply(problem));
  }

  private static Request called(Request given, int weights, boolean streamed, boolean diagnose) {
    return Options.changed(
        given,
        next -> {
          next.weights = weights;
          next.streamed = streamed;
          next.diagnose = diagnose;
        });
  }

  static <T> Method<T> choose(List<Method<T>> methods, Request request) {
    Rule.GENERAL.forEach(rule -> rule.check(request, ""));
    Method<T> method =
        methods.stream().filter(each -> each.serves().test(request)).findFirst().orElseThrow();
    method.refusals().forEach(rule -> rule.check(request, " with " + method.label()));
    return method;
  }

  /** The method is chosen again on the sample, which may turn out to have absent rows. */
  static Request on(Request request, Sample sample) {
    return Options.changed(request, next -> next.balance = sample.balance());
  }

  private static <R, T> T solve(
      Request asked,
      List<Method<R>> methods,
      Table table,
      List<SpatialWeights> given,
      BiFunction<Method<R>, Problem, T> work) {
    choose(methods, asked);
    List<SpatialWeights> weights = asked.withErrorWeights(given);
    Request expanded = OtherColumns.expanded(asked, table, weights);
    Specification first = expanded.specification();
    try {
      return first
          .execution()
          .call(
              workers -> {
                Notes notes = new Notes();
                notes.detail("Formula", first.form().formulas().get(0).text());
                Sample sample = Sample.of(first, table, weights, notes, workers);
                Request request = on(expanded, sample);
                Method<R> method = choose(methods, request);
                Specification spec = request.specification();
                Variance variance =
                    Variances.of(method.errors(spec.errors()), spec, sample, notes, workers);
                return work.apply(
                    method,
                    Problem.of(spec, sample, method.isInstrumented(), variance, notes, workers));
              });
    } catch (OutOfMemoryError e) {
      throw FitMemory.of(first, table, weights).error(e);
    }
  }
}
