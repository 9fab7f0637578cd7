package dev.spillover;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The dynamic panel's GMM for y ~ x with every matrix written out, nT by nT: the oracle. */
final class DensePanel {
  private final int n;
  private final int periods;
  private final boolean robust;
  private final boolean unitEffects;
  private final Dense f;
  private final Dense j;
  private final Dense forward;
  private final List<Dense> m = new ArrayList<>();
  private final List<Dense> p = new ArrayList<>();
  private final Dense y;
  private final Dense z;
  private final Dense q;

  DensePanel(Table table, Dense w, Effects effects, boolean robust) {
    this.robust = robust;
    n = w.rows();
    periods = table.rowCount() / n - 1;
    unitEffects = effects != Effects.TIME;
    f =
        unitEffects
            ? Dense.of(
                periods,
                periods - 1,
                (s, t) ->
                    Math.sqrt((periods - t - 1.0) / (periods - t))
                        * (s == t ? 1 : s > t ? -1.0 / (periods - t - 1) : 0))
            : Dense.identity(periods);
    Dense centring = Dense.of(n, n, (a, b) -> (a == b ? 1 : 0) - 1.0 / n);
    j = effects == Effects.UNIT ? Dense.identity(n) : centring;
    forward = kronecker(f.transposed(), Dense.identity(n));
    double[] all = table.numbers("y");
    Dense now = forward.times(Dense.columns(Arrays.copyOfRange(all, n, all.length)));
    Dense past = forward.times(Dense.columns(Arrays.copyOf(all, all.length - n)));
    Dense x = forward.times(Dense.columns(Arrays.copyOfRange(table.numbers("x"), n, all.length)));
    Dense level = Dense.columns(Arrays.copyOf(all, now.rows()));
    y = each(j).times(now);
    z = each(j).times(x.beside(each(w).times(now)).beside(past).beside(each(w).times(past)));
    q =
        Stream.of(Dense.identity(n), w, w.times(w))
            .map(lag -> each(centring.times(lag)).times(level).beside(each(j.times(lag)).times(x)))
            .reduce(Dense::beside)
            .orElseThrow();
    for (Dense whole : List.of(w, w.times(w))) {
      Dense used = Dense.of(n, n, (a, b) -> robust && a == b ? 0 : whole.a[a][b]);
      m.add(used);
      p.add(j.times(used.plus(-used.times(j).trace() / j.trace(), j)).times(j));
    }
  }

  private static Dense kronecker(Dense a, Dense b) {
    return Dense.of(
        a.rows() * b.rows(),
        a.width() * b.width(),
        (r, c) -> a.a[r / b.rows()][c / b.width()] * b.a[r % b.rows()][c % b.width()]);
  }

  private Dense each(Dense matrix) {
    return kronecker(Dense.identity(f.width()), matrix);
  }

  /** The estimates of x, rho, tau and eta, and beside them their covariance. */
  Dense estimate() {
    return new DenseGmm(
            y, z, q, p.stream().map(form -> each(form.plus(1, form.transposed()))).toList())
        .twoRounds(this::omega, false);
  }

  private Dense omega(Dense e) {
    double free = f.width();
    double sigma2 = e.dot(e) / (free * j.trace());
    double[] s =
        Arrays.stream(forward.transposed().times(e).column(0))
            .map(value -> value * value * periods / free)
            .toArray();
    Dense back = forward.transposed().times(q);
    Dense linear =
        robust
            ? back.transposed().times(Dense.of(s.length, q.width(), (r, c) -> s[r] * back.a[r][c]))
            : q.transposed().times(q).scaled(sigma2);
    Dense byUnit = Dense.of(periods, n, (t, i) -> s[t * n + i]);
    Dense totals = Dense.of(1, periods, (r, t) -> 1).times(byUnit);
    Dense pairs =
        byUnit
            .transposed()
            .times(byUnit)
            .scaled(unitEffects ? 1 - 2.0 / periods : 1)
            .plus(unitEffects ? Math.pow(periods, -2) : 0, totals.transposed().times(totals));
    double fourth = Arrays.stream(e.column(0)).map(value -> Math.pow(value, 4)).sum();
    double kappa =
        (fourth - 3 * Math.pow(e.dot(e), 2) / e.rows())
            / (n * Dense.of(periods, f.width(), (r, c) -> Math.pow(f.a[r][c], 4)).sum());
    Dense quadratic =
        Dense.of(
            2,
            2,
            (a, b) ->
                robust
                    ? Dense.of(
                            n,
                            n,
                            (r, c) -> m.get(a).a[r][c] * (m.get(b).a[r][c] + m.get(b).a[c][r]))
                        .dot(pairs)
                    : sigma2
                            * sigma2
                            * free
                            * p.get(a).times(p.get(b).plus(1, p.get(b).transposed())).trace()
                        + kappa
                            * free
                            * free
                            / periods
                            * Dense.of(n, 1, (r, c) -> p.get(a).a[r][r] * p.get(b).a[r][r]).sum());
    return DenseGmm.diagonalBlocks(quadratic, linear);
  }
}
