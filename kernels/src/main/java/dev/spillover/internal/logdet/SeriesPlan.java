package dev.spillover.internal.logdet;

import dev.spillover.internal.dense.RowMatrix;
import dev.spillover.internal.spectral.Ellipse;
import dev.spillover.internal.spectral.SpatialOperator;

/** How long a series is, and how many probes it has. */
interface SeriesPlan {
  int LEAST_ORDER = 16;
  int MOST_ORDER = 2048;

  /** Makes a series of an order and a number of probes. */
  interface Maker {
    TraceSeries series(int order, int probes);
  }

  TraceSeries seriesFor(double rho, Maker maker);

  /** Whether a series that it gave serves this other ρ too. */
  boolean serves(TraceSeries series, double rho);

  /**
   * For a caller who named the approximation: the order follows ρ, and the probes follow the size.
   */
  record Fixed(Ellipse ellipse, int units) implements SeriesPlan {
    private static final double LAST_TERM = 1e-5;

    /** Nothing corrects this series, so it gets this many times the probes of a guide. */
    private static final int EFFORT = 8;

    private int orderFor(double rho) {
      int order = LEAST_ORDER;
      while (order < MOST_ORDER && Math.pow(ellipse.ratio(rho), order) > LAST_TERM) {
        order *= 2;
      }
      return order;
    }

    @Override
    public TraceSeries seriesFor(double rho, Maker maker) {
      return maker.series(orderFor(rho), TraceSeries.probesFor(units, EFFORT));
    }

    @Override
    public boolean serves(TraceSeries series, double rho) {
      return orderFor(rho) <= series.order();
    }
  }

  /**
   * In place of exact values: both grow until the slope's error moves ρ by under 5% of its standard
   * error.
   */
  final class Growing implements SeriesPlan {
    /** Shares of a standard error, for the probes and for the terms left out. */
    private static final double NOISE = 0.04;

    private static final double TAIL = 0.01;

    /** Links times products, beyond which no further probe is drawn. */
    private static final double MOST_WORK = 1e11;

    private static final int MOST_PROBES = 4096;

    private final SpatialOperator w;
    private final Stakes stakes;
    private int order = LEAST_ORDER;
    private int probes;

    Growing(SpatialOperator w, Stakes stakes) {
      this.w = w;
      this.stakes = stakes;
      probes = TraceSeries.probesFor(w.size(), 1);
    }

    /**
     * The error in the slope that moves ρ by a standard error, at most. Probes may flatter tr(G²),
     * so half of it counts.
     */
    private double unit(TraceSeries series, double rho) {
      double shrunk = 1 - Math.min(0, rho) * w.rowSums().greatest();
      double ofErrors =
          w.squaredNorm() / (shrunk * shrunk) + Math.max(0, -series.curvature(rho)) / 2;
      return Math.sqrt(Math.max(stakes.periods() * ofErrors, stakes.information()))
          / stakes.periods();
    }

    private boolean isShort(TraceSeries series, double rho) {
      return series.order() < MOST_ORDER && !(series.slopeTail(rho) <= TAIL * unit(series, rho));
    }

    private int probesFor(TraceSeries series, double rho) {
      double excess = series.slopeNoise(rho) / (NOISE * unit(series, rho));
      double most = Math.min(MOST_PROBES, MOST_WORK / w.links() / series.order());
      return RowMatrix.paddedWidth(
          (int) Math.min(most, excess > 1 ? 1.25 * excess * excess * series.probes() : 0));
    }

    @Override
    public TraceSeries seriesFor(double rho, Maker maker) {
      TraceSeries series = maker.series(order, probes);
      while (!serves(series, rho)) {
        if (isShort(series, rho)) {
          order *= 2;
        } else {
          probes = probesFor(series, rho);
        }
        series = maker.series(order, probes);
      }
      return series;
    }

    @Override
    public boolean serves(TraceSeries series, double rho) {
      return !isShort(series, rho) && probesFor(series, rho) <= series.probes();
    }
  }
}
