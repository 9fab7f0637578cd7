package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.data.LocalPeriods;
import dev.spillover.internal.data.PeriodSource;
import dev.spillover.internal.data.StreamedTable;
import dev.spillover.internal.parallel.Workers;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class StreamingTest {
  private static final Weights W = new Draws(1).directed(40).normalized(Normalization.SPECTRAL);
  private static final Table TABLE = table();

  private static Table table() {
    Table drawn =
        Simulation.of("y: v=0.4, x=1, rho=0.3, tau=0.3")
            .equation("v: y=-0.4, z=1, rho=0.2")
            .periods(12)
            .effects(Effects.BOTH)
            .draw(W);
    Table.Builder builder = Table.builder();
    drawn.columnNames().forEach(name -> builder.add(name, drawn.numbers(name)));
    // The base level of g turns up only late, and unit 3 lacks one value of m.
    return builder
        .add(
            "g",
            IntStream.range(0, 520)
                .mapToObj(row -> row > 400 && row % 7 == 0 ? "a" : row % 3 == 0 ? "b" : "c")
                .toList())
        .add(
            "m",
            IntStream.range(0, 520)
                .mapToDouble(row -> row == 203 ? Double.NaN : row % 11)
                .toArray())
        .build();
  }

  private static ColumnTable period(int index) {
    int[] rows = IntStream.range(0, 40).map(i -> 40 * index + (7 * i + index) % 40).toArray();
    return ColumnTable.of(
        "the panel",
        TABLE.columnNames().stream()
            .map(name -> ColumnTable.of(TABLE).column(name).select(rows))
            .toList());
  }

  private static Object copy(Object value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
      out.flush();
      return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new AssertionError(e);
    }
  }

  /** Four blocks, whose jobs and results are copied as on their way to another machine. */
  private static final class Remote implements PeriodSource {
    @Override
    public String name() {
      return "the panel";
    }

    @Override
    public List<String> labels() {
      return IntStream.range(0, 13).mapToObj(Integer::toString).toList();
    }

    @Override
    public int[] blockStarts() {
      return LocalPeriods.cut(13, 4);
    }

    @Override
    @SuppressWarnings("unchecked")
    public <T> List<T> forBlocks(Job<T> job, Workers workers) {
      return IntStream.range(0, 4)
          .mapToObj(
              block -> (T) copy(((Job<T>) copy(job)).run(block, StreamingTest::period, workers)))
          .toList();
    }
  }

  private static final Table REMOTE =
      new StreamedTable(TABLE::columnNames, true, (columns, time, dynamic) -> new Remote());

  static Stream<Model> models() {
    Model dynamic = Model.sdm("y ~ x + g").dynamic();
    return Stream.of(
        dynamic,
        dynamic.robust().effects(Effects.BOTH),
        dynamic.estimator(Estimator.ML),
        dynamic.effects(Effects.NONE),
        Model.sar("y ~ x + m")
            .skipMissing()
            .dynamic()
            .effects(Effects.BOTH)
            .estimator(Estimator.GMM)
            .robust(),
        dynamic.estimator(Estimator.TWO_SLS).transform(Transform.WITHIN),
        Model.sac("y ~ x * factor(m)")
            .dropMissing()
            .effects(Effects.BOTH)
            .correction(Correction.NONE),
        Model.sac("exp(y/9) ~ x").effects(Effects.RANDOM),
        Model.sar("y ~ v + x").estimator(Estimator.GMM).endogenous("v").instruments("I(z^3)", "z"),
        Model.sar("y ~ v + x").equation("v ~ y + z").dynamic().robust());
  }

  private static double[] numbers(SystemFit fit) {
    return fit.equations().stream()
        .flatMapToDouble(
            each ->
                Stream.of(
                        each.coefficients().stream().mapToDouble(Estimate::estimate),
                        each.coefficients().stream().mapToDouble(Estimate::stdError),
                        each.tests().stream().mapToDouble(TestResult::statistic),
                        each.periodEffects().values().stream().mapToDouble(value -> value),
                        new TreeMap<>(each.unitEffects())
                            .values().stream().mapToDouble(value -> value))
                    .flatMapToDouble(part -> part))
        .toArray();
  }

  @ParameterizedTest
  @MethodSource("models")
  void replayedAndRemotePeriodsGiveTheFitInMemory(Model model) {
    double[] want = numbers(model.panel("id", "period").fitSystem(TABLE, W));
    assertThat(numbers(model.panel("id", "period").fitSystem(REMOTE, W)))
        .containsExactly(want, within(1e-8));
    assertThat(numbers(model.id("id").fitSystem(Table.fromPeriods(13, StreamingTest::period), W)))
        .containsExactly(want, within(1e-8));
  }

  @ParameterizedTest
  @EnumSource(Effects.class)
  void soDoTheTests(Effects effects) {
    Function<Table, double[]> statistics =
        table ->
            Model.ols("y ~ x")
                .panel("id", "period")
                .effects(effects)
                .diagnose(table, W)
                .tests()
                .stream()
                .mapToDouble(TestResult::statistic)
                .toArray();
    assertThat(statistics.apply(REMOTE)).containsExactly(statistics.apply(TABLE), within(1e-8));
  }

  @Test
  void sourceThatChangesIsRefusedAndSoAreNumbersForEachRow() {
    AtomicInteger visits = new AtomicInteger();
    Model model = Model.sar("y ~ x").id("id");
    assertThatThrownBy(
            () ->
                model.fit(
                    Table.fromPeriods(
                        13, t -> period(t == 5 && visits.incrementAndGet() > 3 ? 6 : t)),
                    W))
        .hasMessageContaining("period 5 changed between two passes");
    assertThatThrownBy(model.fit(Table.fromPeriods(13, StreamingTest::period), W)::residuals)
        .hasMessageContaining("streamed");
  }
}
