package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spillover.internal.arrays.Vectors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A small panel with absent rows, and the matrices that say what its fits compute. Cell t n + i is
 * unit i in period t.
 */
final class DenseSample {
  static final int SIDE = 6;
  static final int UNITS = SIDE * SIDE;
  static final int PERIODS = 5;
  static final int CELLS = UNITS * PERIODS;

  enum Links {
    LATTICE,
    DIRECTED,
    UNSCALED,
    CHANGING
  }

  final Weights weights;
  final Weights other;
  final Map<String, double[]> columns = new LinkedHashMap<>();
  final boolean[] exists = new boolean[CELLS];
  final Absence absence;
  private final boolean byRow;
  private final Dense full;

  DenseSample(Links links, Absence absence, double share, long seed) {
    this.absence = absence;
    Draws draws = new Draws(seed);
    byRow = links != Links.UNSCALED;
    Weights fixed = links == Links.DIRECTED ? draws.directed(UNITS) : Draws.lattice(SIDE);
    Map<String, Weights> byPeriod = new LinkedHashMap<>();
    for (int t = 0; t < PERIODS; t++) {
      byPeriod.put(
          "" + (t + 1),
          (links == Links.CHANGING && t % 2 == 1 ? draws.directed(UNITS) : fixed)
              .normalized(byRow ? Normalization.ROW : Normalization.SPECTRAL));
    }
    weights = links == Links.CHANGING ? Weights.byPeriod(byPeriod) : byPeriod.get("1");
    other = Draws.rook(SIDE).rowNormalized();
    full = blocks(byPeriod.values().stream().map(Dense::from).toList());
    IntStream.range(0, CELLS).forEach(cell -> exists[cell] = draws.random.nextDouble() >= share);
    put("id", cell -> cell % UNITS);
    put("t", cell -> cell / UNITS + 1);
    draw("x", draws);
    draw("z", draws);
    put("g", cell -> draws.random.nextInt(7));
    put("h", cell -> cell % SIDE / 2);
    put("east", cell -> cell % SIDE);
    put("north", cell -> cell % UNITS / SIDE);
    Dense errors = full.filter(0.3).inverse().times(Dense.columns(draws.normals(CELLS)));
    Dense mean =
        Dense.of(
            CELLS,
            1,
            (i, j) ->
                2 * columns.get("x")[i] - columns.get("z")[i] + i % SIDE / 3.0 + errors.a[i][0]);
    columns.put("y", full.filter(0.4).inverse().times(mean).column(0));
  }

  private void put(String name, IntUnaryOperator level) {
    columns.put(name, IntStream.range(0, CELLS).map(level).asDoubleStream().toArray());
  }

  private void draw(String name, Draws draws) {
    columns.put(name, draws.normals(CELLS));
  }

  static Dense blocks(List<Dense> each) {
    return Dense.of(
        CELLS,
        CELLS,
        (i, j) -> i / UNITS == j / UNITS ? each.get(i / UNITS).a[i % UNITS][j % UNITS] : 0);
  }

  Dense full() {
    return full;
  }

  Dense fullOther() {
    return blocks(Collections.nCopies(PERIODS, Dense.from(other)));
  }

  Table table() {
    return table(cell -> true);
  }

  Table table(IntPredicate chosen) {
    int[] rows = IntStream.range(0, CELLS).filter(cell -> exists[cell]).filter(chosen).toArray();
    Table.Builder table = Table.builder();
    columns.forEach((name, values) -> table.add(name, Vectors.gather(values, rows)));
    return table.build();
  }

  Table streamed() {
    return Table.fromPeriods(PERIODS, t -> table(cell -> cell / UNITS == t));
  }

  Dense column(String name) {
    return Dense.columns(columns.get(name));
  }

  /**
   * Those that exist; where units are gone, without those that have lost all their neighbours in
   * any of these.
   */
  boolean[] present(Dense... all) {
    boolean[] present = exists.clone();
    for (int round = 0; round < UNITS && absence == Absence.GONE; round++) {
      for (Dense w : all) {
        for (int i = 0; i < CELLS; i++) {
          double[] row = w.a[i];
          present[i] &= IntStream.range(0, CELLS).anyMatch(j -> row[j] != 0 && present[j]);
        }
      }
    }
    return present;
  }

  Dense cut(Dense w, boolean[] present) {
    Dense kept = Dense.of(CELLS, CELLS, (i, j) -> present[i] && present[j] ? w.a[i][j] : 0);
    double[] sums = Stream.of(kept.a).mapToDouble(Vectors::sum).toArray();
    return byRow || w != full
        ? Dense.of(CELLS, CELLS, (i, j) -> sums[i] == 0 ? 0 : kept.a[i][j] / sums[i])
        : kept;
  }

  /**
   * Those of these rows whose neighbours, to this depth, are among them. Where units are gone, all.
   */
  boolean[] complete(boolean[] present, int depth) {
    if (depth == 0 || absence == Absence.GONE) {
      return present;
    }
    boolean[] inner = complete(present, depth - 1);
    boolean[] complete = inner.clone();
    for (int i = 0; i < CELLS; i++) {
      for (int j = 0; j < CELLS; j++) {
        complete[i] &= full.a[i][j] == 0 || inner[j];
      }
    }
    return complete;
  }

  /** The rows of the identity that pick these. */
  static Dense picking(boolean[] chosen) {
    int[] rows = IntStream.range(0, CELLS).filter(cell -> chosen[cell]).toArray();
    return Dense.of(rows.length, CELLS, (i, j) -> rows[i] == j ? 1 : 0);
  }

  /** A dummy for each level of each of these, after a column of zeros. */
  Dense dummies(List<String> sets) {
    Dense all = Dense.of(CELLS, 1, (i, j) -> 0);
    for (String set : sets) {
      List<List<Double>> keys =
          IntStream.range(0, CELLS)
              .mapToObj(
                  cell -> Stream.of(set.split(":")).map(name -> columns.get(name)[cell]).toList())
              .toList();
      List<List<Double>> levels = keys.stream().distinct().toList();
      all =
          all.beside(
              Dense.of(CELLS, levels.size(), (i, j) -> keys.get(i).equals(levels.get(j)) ? 1 : 0));
    }
    return all;
  }

  /** The projection off these columns, whatever their rank. */
  static Dense off(Dense d) {
    List<double[]> basis = new ArrayList<>();
    for (int j = 0; j < d.width(); j++) {
      double[] rest = d.column(j);
      for (int pass = 0; pass < 2; pass++) {
        basis.forEach(q -> Vectors.addScaled(rest, -Vectors.dot(q, rest), q));
      }
      if (Vectors.norm(rest) > 1e-8) {
        basis.add(Vectors.scaled(rest, 1 / Vectors.norm(rest)));
      }
    }
    return Dense.of(
        d.rows(),
        d.rows(),
        (i, j) -> (i == j ? 1 : 0) - basis.stream().mapToDouble(q -> q[i] * q[j]).sum());
  }

  /** The model with these sets, of which id and t are the panel's own. */
  Model with(Model model, List<String> sets) {
    Effects effects =
        sets.contains("id")
            ? (sets.contains("t") ? Effects.BOTH : Effects.UNIT)
            : sets.contains("t") ? Effects.TIME : Effects.NONE;
    return model
        .id("id")
        .effects(effects)
        .absent(absence)
        .absorb(
            sets.stream()
                .filter(set -> !set.equals("id") && !set.equals("t"))
                .toArray(String[]::new));
  }

  static List<String> sets(String text) {
    return text.equals("none") ? List.of() : List.of(text.split(" "));
  }

  static void assertMatches(Fit fit, Dense estimates, Dense covariance, double tolerance) {
    for (int j = 0; j < fit.coefficients().size(); j++) {
      assertThat(fit.coefficients().get(j).estimate())
          .isCloseTo(estimates.a[j][0], within(tolerance));
      for (int i = 0; i <= j; i++) {
        assertThat(fit.covariance()[i][j])
            .isCloseTo(
                covariance.a[i][j],
                within(tolerance * Math.sqrt(covariance.a[i][i] * covariance.a[j][j])));
      }
    }
  }
}
