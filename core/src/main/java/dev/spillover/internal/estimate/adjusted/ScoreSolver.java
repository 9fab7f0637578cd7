package dev.spillover.internal.estimate.adjusted;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.effects.Levels;
import dev.spillover.internal.estimate.Approximation;
import dev.spillover.internal.estimate.ml.SumOfSquares;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.sample.Stack;
import dev.spillover.internal.simd.Kernels;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.SampleMessage;
import dev.spillover.internal.text.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Solves the adjusted score. A {@link ProbedSeries} finds every root roughly. Where the traces can
 * be exact, or P depends on λ, Broyden's method then moves each to the root of the true score.
 */
final class ScoreSolver {

  private static final int MOST_ROWS_EXACT = 5000;
  private static final int FIRST_ORDER = 12;
  private static final int MOST_ORDER = 1536;
  private static final int MOST_BLOCKS = 1024;

  /** Links times products, beyond which no further probe is drawn. */
  private static final double MOST_WORK = 4e10;

  private static final int MOST_STEPS = 40;
  private static final double PROBE_ACCURACY = 1e-6;

  /** Of what λ adds to the effects, on the way to a root that probes blur anyway. */
  private static final double PROJECTION_ACCURACY = 1e-4;

  private final ScoreColumns data;
  private final List<Dependence> parameters;
  private final Workers workers;
  private final long seed;
  private final SumOfSquares squares;
  private final List<ProbedSeries> series;
  private int blocks = 1;

  /** What the last {@link #score} found that each probe gives for each trace. */
  private List<double[]> probed = List.of();

  ScoreSolver(ScoreColumns data, List<Dependence> parameters) {
    this.data = data;
    this.parameters = parameters;
    workers = data.problem.workers();
    seed = data.problem.spec().execution().seed();
    squares = data.squares(data.observations);
    series =
        series(data.isCorrected() ? data.plain : data.plain.withoutEffects(), data.observations);
  }

  static boolean isExact(ScoreColumns data) {
    return data.plain.fitted().length <= MOST_ROWS_EXACT
        && data.stack.size() <= Stack.SMALL
        && (data.fitsAllRows() || !data.turns() || data.problem.raw().units() <= MOST_ROWS_EXACT);
  }

  private List<ProbedSeries> series(Projector p, long rank) {
    boolean inPeriods = p.levels().largestNestsIn(data.problem.sample().groupings().ofUnits());
    Map<LagOperator, ProbedSeries> made = new HashMap<>();
    return parameters.stream()
        .map(
            each ->
                made.computeIfAbsent(
                    each.w(), any -> new ProbedSeries(each, p, rank, inPeriods, seed, workers)))
        .toList();
  }

  private SeriesRoots rough(SumOfSquares sum, List<ProbedSeries> own, int order) {
    own.forEach(each -> each.extend(order, blocks, workers));
    return new SeriesRoots(sum, parameters, own.stream().map(ProbedSeries::curve).toList());
  }

  /** The root, and the error that any probes leave in it. */
  record Solution(double[] theta, OptionalDouble error) {}

  Solution solve(Notes notes) {
    while (true) {
      SeriesRoots rough = longEnough();
      // The series shows most of the probes' error, and long before a root is polished.
      if (!isExact(data)
          && rough.roots().stream()
              .findFirst()
              .filter(root -> addsProbes(error(root, rough.steepness(root), fromSeries(root))))
              .isPresent()) {
        continue;
      }
      List<double[]> roots = new ArrayList<>();
      for (double[] start : rough.roots()) {
        (isExact(data) || data.turns()
                ? polished(start, rough.steepness(start))
                : Optional.of(start))
            .filter(root -> roots.stream().allMatch(other -> distance(root, other) > 1e-3))
            .ifPresent(roots::add);
      }
      double[] theta = chosen(roots);
      if (!isExact(data) && data.turns() && roots.size() > 1) {
        score(theta);
      }
      double error =
          isExact(data)
              ? 0
              : error(theta, rough.steepness(theta), data.turns() ? probed : fromSeries(theta));
      if (!addsProbes(error)) {
        describe(theta, roots, error, notes);
        return new Solution(
            theta, isExact(data) ? OptionalDouble.empty() : OptionalDouble.of(error));
      }
    }
  }

  /** Whether this error calls for more, and the work allows them. */
  private boolean addsProbes(double error) {
    double work =
        (double) parameters.get(0).w().facts().links()
            * Kernels.MAX_LANES
            * series.get(0).order()
            * (data.turns() ? 20 : 1);
    int most = (int) Math.min(MOST_BLOCKS, MOST_WORK / work);
    boolean adds = error > Approximation.WANTED_ERROR && blocks < most;
    blocks =
        adds
            ? (int)
                Math.min(
                    most, Math.ceil(1.2 * blocks * Math.pow(error / Approximation.WANTED_ERROR, 2)))
            : blocks;
    return adds;
  }

  /**
   * A short series may hide a root near an end, so it grows until it has one, and is accurate at
   * each.
   */
  private SeriesRoots longEnough() {
    for (int order = FIRST_ORDER; ; ) {
      SeriesRoots rough = rough(squares, series, order);
      List<double[]> roots = rough.roots();
      int needed = roots.isEmpty() ? 4 * order : 0;
      for (double[] root : roots) {
        for (int a = 0; a < root.length; a++) {
          needed = Math.max(needed, series.get(a).orderFor(root[a]));
        }
      }
      if (needed <= order || order >= MOST_ORDER) {
        return rough;
      }
      order = Math.min(MOST_ORDER, Math.min(4 * order, needed + needed / 8));
    }
  }

  private static double distance(double[] theta, double[] other) {
    return Vectors.norm(Vectors.plusScaled(theta, -1, other));
  }

  private double[] chosen(List<double[]> roots) {
    if (roots.isEmpty()) {
      throw SampleMessage.NO_ROOT.error(
          names(),
          parameters.get(0).searched().toString(),
          data.problem.form().hasError() ? " with ols, slx or sar" : "");
    }
    if (roots.size() == 1 || data.observations == data.plain.fitted().length) {
      return roots.get(0);
    }
    int rows = data.plain.fitted().length;
    double[] plain =
        rough(data.squares(rows), series(data.plain.withoutEffects(), rows), series.get(0).order())
            .peaks()
            .get(0);
    return Collections.min(roots, Comparator.comparingDouble(root -> distance(root, plain)));
  }

  private String names() {
    return parameters.stream().map(Dependence::name).collect(Collectors.joining(" and "));
  }

  private Optional<double[]> polished(double[] start, double[][] steepness) {
    // A step's squared length in standard errors, below which its own error is negligible.
    double settled = isExact(data) ? 1e-10 : 1e-2;
    double[] theta = start;
    double[] score = score(theta);
    for (int i = 0; i < MOST_STEPS; i++) {
      double[] step = solved(steepness, score);
      if (!Double.isFinite(Vectors.sum(step))) {
        break;
      }
      if (Vectors.norm(step) * Vectors.norm(score) < settled
          && isInside(Vectors.plusScaled(theta, 1, step))) {
        return Optional.of(Vectors.plusScaled(theta, 1, step));
      }
      while (!isInside(Vectors.plusScaled(theta, 1.1, step))) {
        Vectors.scale(step, 0.5);
      }
      theta = Vectors.plusScaled(theta, 1, step);
      double[] next = score(theta);
      for (int a = 0; a < step.length; a++) {
        double missed = score[a] - next[a] - Vectors.dot(steepness[a], step);
        Vectors.addScaled(steepness[a], missed / Vectors.dot(step, step), step);
      }
      score = next;
      if (IntStream.range(0, step.length).anyMatch(isAtEnd(theta))) {
        break;
      }
    }
    return Optional.empty();
  }

  private IntPredicate isAtEnd(double[] theta) {
    return a -> !parameters.get(a).range().contains(theta[a] * (1 + 1e-6));
  }

  private boolean isInside(double[] theta) {
    return IntStream.range(0, theta.length)
        .allMatch(a -> parameters.get(a).range().contains(theta[a]));
  }

  /** For one or two unknowns. */
  private static double[] solved(double[][] s, double[] b) {
    if (b.length == 1) {
      return new double[] {b[0] / s[0][0]};
    }
    double determinant = s[0][0] * s[1][1] - s[0][1] * s[1][0];
    return new double[] {
      (s[1][1] * b[0] - s[0][1] * b[1]) / determinant,
      (s[0][0] * b[1] - s[1][0] * b[0]) / determinant
    };
  }

  private double[] score(double[] theta) {
    Spreads point = new Spreads(parameters, theta, isExact(data), workers);
    ScoreColumns.Errors errors =
        data.at(point, isExact(data) ? Levels.FULL_ACCURACY : PROJECTION_ACCURACY);
    Projector p = data.isCorrected() ? errors.p() : data.plain.withoutEffects();
    if (isExact(data)) {
      return Vectors.plusScaled(errors.slopes(), -1, exactTraces(point, p));
    }
    probed = fromSeries(theta);
    if (data.isCorrected()) {
      List<List<double[]>> turned =
          Blocks.map(
              blocks,
              p.size(),
              (block, team) -> turn(point, p, data.plain.probes(seed, block), team),
              workers);
      probed =
          Vectors.plusScaled(
              probed,
              1,
              IntStream.range(0, theta.length)
                  .mapToObj(
                      a ->
                          turned.stream()
                              .map(each -> each.get(a))
                              .reduce(Vectors::append)
                              .orElseThrow())
                  .toList());
    }
    return Vectors.plusScaled(
        errors.slopes(), -1, probed.stream().mapToDouble(Vectors::mean).toArray());
  }

  private List<double[]> fromSeries(double[] theta) {
    return IntStream.range(0, theta.length).mapToObj(a -> series.get(a).traces(theta[a])).toList();
  }

  /** The diagonal on the fitted rows, less the part along each of the effects' directions. */
  private double[] exactTraces(Spreads point, Projector p) {
    double[] along =
        EffectBasis.sum(
            p,
            point.count(),
            (basis, team) ->
                IntStream.range(0, point.count())
                    .mapToDouble(
                        a ->
                            Vectors.dot(basis.data(), point.times(a, basis, false, 0, team).data()))
                    .toArray(),
            workers);
    return IntStream.range(0, along.length)
        .mapToDouble(
            a -> Vectors.sum(Vectors.gather(point.diagonal(a, workers), p.fitted())) - along[a])
        .toArray();
  }

  /**
   * What each probe says that λ adds to each trace: z'(Q₀G - QḠ)z, where Q = I - P. The two nearly
   * cancel.
   */
  private List<double[]> turn(Spreads point, Projector p, RowMatrix z, Workers team) {
    RowMatrix before = z.plusScaled(-1, data.plain.project(z, PROBE_ACCURACY, team));
    RowMatrix after = z.plusScaled(-1, p.project(z, PROJECTION_ACCURACY, team));
    List<double[]> changes = new ArrayList<>();
    for (int a = 0; a < point.count(); a++) {
      RowMatrix spread = point.plain(a, z, false, PROBE_ACCURACY, team);
      RowMatrix turned =
          point.isTurned(a) ? point.times(a, z, false, PROBE_ACCURACY, team) : spread;
      changes.add(
          Vectors.plusScaled(
              before.columnProducts(spread, team), -1, after.columnProducts(turned, team)));
    }
    return changes;
  }

  /** As in {@link Approximation}, for the parameter that is moved most. */
  private double error(double[] theta, double[][] steepness, List<double[]> byProbe) {
    List<double[]> moves =
        Vectors.transpose(
            Vectors.transpose(byProbe).stream().map(traces -> solved(steepness, traces)).toList());
    double worst = 0;
    for (int a = 0; a < theta.length; a++) {
      double[] own = moves.get(a);
      Vectors.centre(own);
      double[] unit = new double[theta.length];
      unit[a] = 1;
      double variance = Math.abs(solved(steepness, unit)[a]);
      // The last term that is kept stands for those that are not.
      double tail =
          series.get(a).orderFor(theta[a]) > series.get(a).order()
              ? Math.pow(
                      Math.abs(parameters.get(a).ellipse().ratio(theta[a])), series.get(a).order())
                  * data.observations
                  * Math.sqrt(variance)
              : 0;
      worst =
          Math.max(
              worst,
              tail
                  + 2
                      * Math.sqrt(
                          Vectors.dot(own, own) / (own.length * (own.length - 1.0)) / variance));
    }
    return worst;
  }

  private void describe(double[] theta, List<double[]> roots, double error, Notes notes) {
    notes.detail(
        "Traces",
        isExact(data) ? "exact" : "from " + series.get(0).probes() + " probes (seed " + seed + ")");
    if (!isExact(data)) {
      Approximation.report(error, notes);
    }
    List<String> others =
        roots.stream()
            .filter(root -> root != theta)
            .map(
                root ->
                    IntStream.range(0, root.length)
                        .mapToObj(a -> parameters.get(a).name() + " = " + Words.number(root[a], 3))
                        .collect(Collectors.joining(" with ")))
            .toList();
    if (!others.isEmpty() && data.observations < data.plain.fitted().length) {
      notes.warn(SampleMessage.SEVERAL_ROOTS.of(roots.size(), Words.list(others)));
    }
  }
}
