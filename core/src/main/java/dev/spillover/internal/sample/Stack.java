package dev.spillover.internal.sample;

import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.spectral.EigenBounds;
import dev.spillover.internal.spectral.Ellipse;
import dev.spillover.internal.spectral.SpatialOperator;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * The units that act in each period, one period after another, and the weights among them: a block
 * for each period. A matrix is made only when it is asked for.
 */
public final class Stack {
  /** Up to so many rows, factorisations and the extreme eigenvalues cost next to nothing. */
  public static final int SMALL = 25_000;

  private final List<PeriodUnits> periods;
  private final int[] starts;
  private final Map<Integer, LagOperator> lags = new ConcurrentHashMap<>();

  /** Periods that have the same weights among the same units. */
  public record Block(int period, long rows) {}

  /**
   * What holds for the eigenvalues of all blocks.
   *
   * @param tight whether some block reaches each bound
   */
  public record Spectrum(EigenBounds bounds, boolean real, boolean tight) {
    public Ellipse enclosure() {
      return real ? Ellipse.interval(bounds) : Ellipse.disc(bounds.radius());
    }
  }

  public Stack(List<PeriodUnits> periods) {
    this.periods = periods;
    starts = new int[periods.size() + 1];
    for (int t = 0; t < periods.size(); t++) {
      starts[t + 1] = Math.addExact(starts[t], acting(t).cardinality());
    }
  }

  public int size() {
    return starts[periods.size()];
  }

  public int start(int period) {
    return starts[period];
  }

  public BitSet acting(int period) {
    return periods.get(period).presence().acting();
  }

  /** Where each of the fitted rows stands. */
  public int[] fitted() {
    int[] places = new int[periods.stream().mapToInt(PeriodUnits::rows).sum()];
    int count = 0;
    for (int t = 0; t < periods.size(); t++) {
      Presence own = periods.get(t).presence();
      int[] units = Presence.listed(own.acting());
      for (int i = 0; i < units.length; i++) {
        if (own.fitted().get(units[i])) {
          places[count++] = starts[t] + i;
        }
      }
    }
    return places;
  }

  /** One of the weights, over all periods. */
  public LagOperator lag(int weights) {
    return lags.computeIfAbsent(
        weights,
        a ->
            periods.size() == 1
                ? block(0, a)
                : full(0, a)
                    .on(
                        Csr.blockDiagonal(
                            IntStream.range(0, periods.size())
                                .mapToObj(t -> full(t, a).among(acting(t)))
                                .toList())));
  }

  /** One of a period's weights, among its acting units. */
  public LagOperator block(int period, int weights) {
    LagOperator full = full(period, weights);
    return weights == 0 && acting(period).cardinality() == full.size() && full.isInOwnOrder()
        ? full
        : full.on(full.among(acting(period)));
  }

  private LagOperator full(int period, int weights) {
    return periods.get(period).weights().get(weights);
  }

  public boolean areAlike(int period, int other) {
    return key(period).equals(key(other));
  }

  private List<Object> key(int period) {
    return List.of(periods.get(period).weights(), acting(period));
  }

  /** Each that has any unit, with its first period and the rows of all its periods. */
  public List<Block> distinctBlocks() {
    Map<List<Object>, Block> blocks = new LinkedHashMap<>();
    for (int t = 0; t < periods.size(); t++) {
      blocks.merge(
          key(t),
          new Block(t, starts[t + 1] - starts[t]),
          (first, later) -> new Block(first.period, first.rows + later.rows));
    }
    return blocks.values().stream().filter(block -> block.rows > 0).toList();
  }

  /**
   * Many blocks get only bounds: a cut cannot raise the spectral radius, nor take row sums above 1.
   */
  public Spectrum spectrum(int weights, Workers workers) {
    List<LagOperator> full =
        periods.stream().map(period -> period.weights().get(weights)).distinct().toList();
    boolean uncut = full.size() == 1 && size() == (long) periods.size() * full.get(0).size();
    if (uncut || size() <= SMALL) {
      SpatialOperator w = (uncut ? full.get(0) : lag(weights)).facts();
      if (w.hasCycles()) {
        return new Spectrum(w.bounds(workers), w.symmetricForm().isPresent(), true);
      }
    }
    double radius =
        full.stream()
            .mapToDouble(
                w ->
                    w.isRowNormalised() || !w.facts().hasCycles()
                        ? w.facts().rowSums().greatest()
                        : w.facts().bounds(workers).radius())
            .max()
            .orElseThrow();
    return new Spectrum(
        EigenBounds.within(radius),
        full.stream().allMatch(w -> w.facts().symmetricForm().isPresent()),
        false);
  }
}
