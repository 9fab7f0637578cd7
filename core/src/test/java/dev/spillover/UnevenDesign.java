package dev.spillover;

import dev.spillover.internal.weights.SpatialWeights;
import dev.spillover.internal.weights.Units;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The ways in which a sample can be uneven, on a lattice, with large effects that are alike among
 * neighbours.
 */
enum UnevenDesign {
  TENTH_UNOBSERVED(Absence.UNOBSERVED, 0.1, 8),
  QUARTER_UNOBSERVED(Absence.UNOBSERVED, 0.25, 8),
  TENTH_GONE(Absence.GONE, 0.1, 8),
  QUARTER_GONE(Absence.GONE, 0.25, 8),
  CHANGING(Absence.GONE, 0, 8),

  /** A panel with an effect for each region in each period. */
  REGION_YEARS(Absence.GONE, 0, 8),

  /** A cross-section with small regions, and trades that cross them. */
  ABSORBED(Absence.GONE, 0, 1),

  /** A cross-section with a tenth of its units unobserved. */
  SKIPPED(Absence.UNOBSERVED, 0.1, 1);

  private final Absence absence;
  private final double share;
  private final int periods;

  UnevenDesign(Absence absence, double share, int periods) {
    this.absence = absence;
    this.share = share;
    this.periods = periods;
  }

  boolean isPanel() {
    return periods > 1;
  }

  boolean absorbs() {
    return this == REGION_YEARS || this == ABSORBED;
  }

  /** A cross-section has nine times as many units as a panel of this side. */
  Weights weights(int side, boolean dynamic) {
    Weights rook = Draws.rook(isPanel() ? side : 3 * side).rowNormalized();
    if (this != CHANGING) {
      return rook;
    }
    List<Weights> both =
        Stream.of(rook, Draws.lattice(side).rowNormalized())
            .<Weights>map(w -> SpatialWeights.of(w).withOrigin(Units.Origin.IDS))
            .toList();
    return Weights.byPeriod(
        IntStream.rangeClosed(dynamic ? 0 : 1, periods)
            .boxed()
            .collect(Collectors.toMap(String::valueOf, t -> both.get(t / 3 % 2))));
  }

  Model model(Model plain) {
    Model model = (isPanel() ? plain.panel("id", "period") : plain.id("id")).threads(1);
    return switch (this) {
      case CHANGING -> model;
      case REGION_YEARS -> model.absorb("region:period");
      case ABSORBED -> model.absorb("region", "trade");
      default -> model.absent(absence);
    };
  }

  /**
   * Absorbed effects pass through the truth's ρ, which is given again. They suit only a static
   * model.
   */
  Table draw(Simulation truth, double rho, Weights w, long seed) {
    return asGiven(
        isPanel() ? truth.effectDraws("normal(3)").effectDependence(0.8) : truth, rho, w, seed);
  }

  /**
   * The same with the truth's own unit effects. Large ones weaken the instruments of a dynamic
   * model.
   */
  Table asGiven(Simulation truth, double rho, Weights w, long seed) {
    Simulation whole = (isPanel() ? truth.periods(periods) : truth).seed(seed).threads(1);
    Table drawn = (share > 0 ? whole.absent(absence, share) : whole).draw(w);
    return absorbs() ? withEffects(drawn, rho, w, seed) : drawn;
  }

  private Table withEffects(Table drawn, double rho, Weights w, long seed) {
    int n = w.size();
    int side = (int) Math.sqrt(n);
    int width = isPanel() ? 4 : 3;
    // The regions to the left are narrower.
    IntUnaryOperator region =
        unit ->
            unit / side / width * side
                + (unit % side < side / 3 ? unit % side / 2 : side / 2 + unit % side / width);
    Draws draws = new Draws(~seed * 7919);
    int[] trades = draws.random.ints(n, 0, n / 20 + 2).toArray();
    double[] y = drawn.numbers("y");
    for (int t = 0; t < periods; t++) {
      double[] ofRegions = draws.normals(n);
      double[] ofTrades = isPanel() ? new double[n] : draws.normals(n);
      double[] effects =
          IntStream.range(0, n)
              .mapToDouble(
                  unit -> 3 * (ofRegions[region.applyAsInt(unit)] + ofTrades[trades[unit]]))
              .toArray();
      double[] spread = Draws.solve(w, rho, effects);
      for (int unit = 0; unit < n; unit++) {
        y[t * n + unit] += spread[unit];
      }
    }
    Table.Builder table = Table.builder();
    drawn
        .columnNames()
        .forEach(name -> table.add(name, name.equals("y") ? y : drawn.numbers(name)));
    return table
        .add(
            "region",
            IntStream.range(0, y.length).mapToDouble(row -> region.applyAsInt(row % n)).toArray())
        .add("trade", IntStream.range(0, y.length).mapToDouble(row -> trades[row % n]).toArray())
        .build();
  }
}
