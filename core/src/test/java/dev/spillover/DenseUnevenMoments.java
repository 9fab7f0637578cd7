package dev.spillover;

import dev.spillover.internal.arrays.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * GMM for y ~ x on a sample with absent rows, with every matrix written out over its fitted rows.
 */
final class DenseUnevenMoments {
  private static final int N = DenseSample.UNITS;
  private static final int CELLS = DenseSample.CELLS;

  /** The projection off the effects. */
  final Dense p;

  /** The symmetric A + A' of each quadratic moment. */
  final List<Dense> forms = new ArrayList<>();

  private final List<Double> acrossPeriods = new ArrayList<>();
  private final int[] used;
  private final Dense offUnits;
  private final double[] lost;
  private final Dense y;
  private final Dense z;
  private final Dense q;

  /** A dynamic model must have unit effects. */
  DenseUnevenMoments(DenseSample sample, List<String> sets, boolean dynamic) {
    boolean[] present = sample.present(sample.full());
    boolean[] complete = sample.complete(present, 1);
    used =
        IntStream.range(dynamic ? N : 0, CELLS)
            .filter(cell -> complete[cell] && (!dynamic || complete[cell - N]))
            .toArray();
    Dense s = picking(used);
    p = DenseSample.off(s.times(sample.dummies(sets)));
    offUnits =
        DenseSample.off(s.times(sample.dummies(sets.contains("id") ? List.of("id") : List.of())));
    Dense w = sample.cut(sample.full(), present);
    Dense x = sample.column("x");
    Dense now = sample.column("y");
    Dense past = Dense.of(CELLS, CELLS, (i, j) -> i == j + N ? 1 : 0).times(powers(w, now));
    Dense right = x.beside(w.times(now));
    y = p.times(s.times(now));
    z =
        p.times(
            s.times(dynamic ? right.beside(Dense.columns(past.column(0), past.column(1))) : right));
    Dense lags = s.times(powers(w, x));
    q = p.times(dynamic ? lags.beside(forwardLevels(sample, past)) : lags);
    lost = Vectors.filled(used.length, 1);
    for (Dense m : List.of(sample.full(), sample.full().times(sample.full()))) {
      addForm(m, sets.contains("t"));
    }
  }

  private static Dense picking(int[] cells) {
    return Dense.of(cells.length, CELLS, (i, j) -> cells[i] == j ? 1 : 0);
  }

  private static Dense powers(Dense w, Dense column) {
    return column.beside(w.times(column)).beside(w.times(w.times(column)));
  }

  private long later(int cell) {
    return Arrays.stream(used).filter(other -> other > cell && other % N == cell % N).count();
  }

  private Dense forwardLevels(DenseSample sample, Dense past) {
    int[] kept = Arrays.stream(used).filter(cell -> later(cell) > 0).toArray();
    double[] later = Arrays.stream(kept).mapToDouble(this::later).toArray();
    Dense f =
        Dense.of(
            used.length,
            kept.length,
            (i, j) ->
                used[i] % N != kept[j] % N || used[i] < kept[j]
                    ? 0
                    : Math.sqrt(later[j] / (later[j] + 1))
                        * (used[i] == kept[j] ? 1 : -1 / later[j]));
    Dense s = picking(kept);
    return f.times(DenseSample.off(s.times(sample.dummies(List.of("t")))).times(s.times(past)));
  }

  /** With period effects, it gets the diagonal that leaves none after centring. */
  private void addForm(Dense m, boolean centred) {
    int size = used.length;
    IntPredicate counts = row -> offUnits.a[row][row] > 0.1;
    long[] peers =
        Arrays.stream(used)
            .mapToLong(
                cell ->
                    IntStream.range(0, size)
                        .filter(counts)
                        .filter(row -> used[row] / N == cell / N)
                        .count())
            .toArray();
    IntPredicate paired = row -> counts.test(row) && (!centred || peers[row] > 3);
    Dense plain =
        Dense.of(
            size,
            size,
            (i, j) ->
                i != j && paired.test(i) && paired.test(j)
                    ? m.a[used[i]][used[j]] + m.a[used[j]][used[i]]
                    : 0);
    acrossPeriods.add(
        offUnits.times(plain).times(offUnits).dot(plain)
            / Dense.of(size, size, (i, j) -> plain.a[i][j] * offUnits.a[i][i] * offUnits.a[j][j])
                .dot(plain));
    if (!centred) {
      forms.add(plain);
      return;
    }
    Arrays.setAll(lost, row -> paired.test(row) ? peers[row] / (peers[row] - 1.0) : 0);
    Dense j =
        Dense.of(
            size,
            size,
            (a, b) ->
                (a == b ? 1 : 0)
                    - (paired.test(a) && paired.test(b) && used[a] / N == used[b] / N
                        ? 1.0 / peers[a]
                        : 0));
    Dense left = j.times(plain).times(j);
    Dense u =
        Dense.of(size, size, (a, b) -> j.a[a][b] * j.a[a][b])
            .inverse()
            .times(Dense.of(size, 1, (a, b) -> left.a[a][a]));
    forms.add(left.plus(-1, j.times(Dense.of(size, size, (a, b) -> u.a[a][0] * j.a[a][b]))));
  }

  /**
   * What the method takes for the covariance of two quadratic moments, from a variance for each
   * row.
   */
  private double covariance(int a, int b, IntToDoubleFunction s) {
    Dense weighted =
        Dense.of(
            used.length,
            used.length,
            (i, j) -> forms.get(a).a[i][j] * s.applyAsDouble(i) * s.applyAsDouble(j));
    return weighted.dot(forms.get(b)) / 2 * Math.sqrt(acrossPeriods.get(a) * acrossPeriods.get(b));
  }

  /** The same for errors of variance 1. */
  double covariance(int a, int b) {
    return covariance(a, b, row -> offUnits.a[row][row]);
  }

  private Dense omega(Dense e, boolean robust) {
    double sigma2 = e.dot(e) / p.trace();
    double[] squares = Vectors.product(e.column(0), e.column(0));
    Dense linear =
        q.transposed()
            .times(
                Dense.of(
                    q.rows(),
                    q.width(),
                    (i, j) -> q.a[i][j] * (robust ? squares[i] * q.rows() / p.trace() : sigma2)));
    Dense quadratic =
        Dense.of(
            2,
            2,
            (a, b) ->
                robust
                    ? covariance(a, b, row -> squares[row] * lost[row])
                    : sigma2 * sigma2 * covariance(a, b));
    return DenseGmm.diagonalBlocks(quadratic, linear);
  }

  /** The estimates of x, rho, and any tau and eta, and beside them their covariance. */
  Dense estimate(boolean robust) {
    return new DenseGmm(y, z, q, forms).twoRounds(e -> omega(e, robust), true);
  }
}
