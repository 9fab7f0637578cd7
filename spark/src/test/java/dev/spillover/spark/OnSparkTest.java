package dev.spillover.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.spillover.Absence;
import dev.spillover.Effects;
import dev.spillover.Estimate;
import dev.spillover.Estimator;
import dev.spillover.Fit;
import dev.spillover.Model;
import dev.spillover.Simulation;
import dev.spillover.SpilloverException;
import dev.spillover.Table;
import dev.spillover.TestResult;
import dev.spillover.Vcov;
import dev.spillover.Weights;
import dev.spillover.internal.cluster.Example;
import dev.spillover.internal.cluster.Regrouping;
import dev.spillover.internal.cluster.SparkPeriods;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.data.StreamedTable;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.read.study.StudyReader;
import dev.spillover.internal.report.Digits;
import dev.spillover.internal.report.StudyRecords;
import dev.spillover.internal.study.Layout;
import dev.spillover.internal.text.Wording;
import dev.spillover.internal.write.Csv;
import dev.spillover.internal.write.OutputFile;
import dev.spillover.io.WeightsFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.FilterFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(240)
class OnSparkTest {
  private static final Weights W = Layout.of("knn:4", 80, 1, 0, 1).rowNormalized();
  private static final Table TABLE =
      Simulation.of("y: v=0.4, x=1, rho=0.3, tau=0.3, eta=0.1")
          .equation("v: y=-0.4, z=1, rho=0.2")
          .periods(14)
          .effects(Effects.BOTH)
          .draw(W);
  private static final Model MODEL = Model.sar("y ~ x + exp(z/2)").panel("id", "period");
  private static SparkSession spark;
  private static Dataset<Row> rows;

  @TempDir Path folder;

  @BeforeAll
  @Timeout(120)
  static void start() throws IOException {
    spark = Cluster.start();
    rows = Cluster.dataset(spark, TABLE);
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private static void assertSame(Fit got, Fit want) {
    assertThat(got.coefficients()).hasSameSizeAs(want.coefficients());
    for (Estimate each : want.coefficients()) {
      assertThat(got.coefficient(each.name()).estimate()).isCloseTo(each.estimate(), within(1e-10));
      assertThat(got.coefficient(each.name()).stdError()).isCloseTo(each.stdError(), within(1e-10));
    }
  }

  @Test
  void everyEstimatorAgreesWithMemoryForAnyPartitionsAndOrder() {
    Model dynamic = MODEL.dynamic().effects(Effects.BOTH);
    assertSame(OnSpark.fit(rows.coalesce(1), dynamic, W), dynamic.fit(TABLE, W));
    assertSame(
        OnSpark.fit(rows.repartition(7), dynamic.robust(), W), dynamic.robust().fit(TABLE, W));
    assertSame(
        OnSpark.fit(rows.orderBy("x"), dynamic.estimator(Estimator.ML), W),
        dynamic.estimator(Estimator.ML).fit(TABLE, W));
    Model system =
        Model.sar("y ~ v + x")
            .equation("v ~ y + z")
            .panel("id", "period")
            .dynamic()
            .estimator(Estimator.THREE_SLS);
    assertSame(
        OnSpark.fitSystem(rows.repartition(rows.col("id")), system, W).equations().get(1),
        system.fitSystem(TABLE, W).equations().get(1));
    Model plain = Model.ols("y ~ x").panel("id", "period");
    assertThat(
            OnSpark.diagnose(rows, plain, W).tests().stream()
                .mapToDouble(TestResult::statistic)
                .toArray())
        .containsExactly(
            plain.diagnose(TABLE, W).tests().stream().mapToDouble(TestResult::statistic).toArray(),
            within(1e-8));
  }

  @Test
  void clustersAndDriscollKraayAgreeWithMemory() {
    for (Model model :
        List.of(
            MODEL.vcov(Vcov.cluster("id", "period")),
            MODEL.dynamic().vcov(Vcov.cluster()).estimator(Estimator.GMM),
            MODEL.vcov(Vcov.driscollKraay()))) {
      assertSame(OnSpark.fit(rows, model, W), model.fit(TABLE, W));
    }
    Model byGroup =
        Model.sar("y ~ x")
            .panel("id", "period")
            .estimator(Estimator.GMM)
            .vcov(Vcov.cluster("pair"));
    Table.Builder grouped =
        Table.builder()
            .add(
                "pair", Arrays.stream(TABLE.numbers("id")).map(id -> Math.floor(id / 2)).toArray());
    TABLE.columnNames().forEach(name -> grouped.add(name, TABLE.numbers(name)));
    Table table = grouped.build();
    assertSame(OnSpark.fit(Cluster.dataset(spark, table), byGroup, W), byGroup.fit(table, W));
  }

  @Test
  void anUnbalancedPanelAgreesWithMemory() {
    Table gaps =
        Simulation.of("y: x=1, z=0.5, rho=0.3, tau=0.3")
            .periods(14)
            .absent(Absence.UNOBSERVED, 0.05)
            .draw(W);
    Dataset<Row> spread = Cluster.dataset(spark, gaps).repartition(5);
    Model both = MODEL.effects(Effects.BOTH).estimator(Estimator.TWO_SLS);
    for (Model model :
        List.of(both.vcov(Vcov.cluster()), both.dynamic().absent(Absence.GONE).robust())) {
      Fit fit = OnSpark.fit(spread, model, W);
      assertSame(fit, model.fit(gaps, W));
      assertThat(fit.impact("x").direct().estimate())
          .isCloseTo(model.fit(gaps, W).impact("x").direct().estimate(), within(1e-9));
    }
  }

  @Test
  void tasksThatFailOnceAreRetriedToTheSameResult() {
    String marks = folder.toString();
    Dataset<Row> flaky =
        rows.repartition(3)
            .filter(
                (FilterFunction<Row>)
                    row -> {
                      if (TaskContext.get().attemptNumber() == 0 && row.getDouble(1) == 5) {
                        Files.writeString(
                            Path.of(marks, "stage " + TaskContext.get().stageId()), "");
                        throw new IOException("lost");
                      }
                      return true;
                    });
    assertSame(OnSpark.fit(flaky, MODEL.dynamic(), W), MODEL.dynamic().fit(TABLE, W));
    assertThat(folder.toFile().list()).hasSizeGreaterThan(1);
  }

  @Test
  void soAreThoseThatFailInTheMiddleOfEveryPass() {
    Table flaky =
        new StreamedTable(
            TABLE::columnNames,
            true,
            (columns, time, dynamic) -> {
              SparkPeriods sound = Regrouping.of(rows, List.copyOf(columns), "period", dynamic);
              return new SparkPeriods(
                  sound.name(),
                  sound.labels(),
                  sound.blockStarts(),
                  sound
                      .blocks()
                      .filter(
                          piece -> {
                            if (TaskContext.get().attemptNumber() == 0 && piece.period() == 10) {
                              throw new IOException("lost");
                            }
                            return true;
                          }));
            });
    assertSame(MODEL.dynamic().fit(flaky, W), MODEL.dynamic().fit(TABLE, W));
  }

  @Test
  void badInputGetsTheMessagesThatItGetsInMemory() {
    Map.of(
            rows.filter("id != 7 or period != 9"),
            "the dataset has no row for id 7 in period 9; add it,",
            rows.union(rows.filter("id = 7 and period = 9")),
            "has id 7 in period 9 on both row 727 and row 1201",
            rows.withColumn("x", functions.expr("if(id = 7 and period = 9, null, x)")),
            "row 727 (id 7): x is missing",
            rows.filter("period != 9"),
            "skips from period 8 to 10",
            rows.withColumnRenamed("x", "X1"),
            "has no column 'x'")
        .forEach(
            (data, message) ->
                assertThatThrownBy(() -> OnSpark.fit(data, MODEL.dynamic().refuseMissing(), W))
                    .isInstanceOf(SpilloverException.class)
                    .hasMessageContaining(message));
  }

  @Test
  void studyGivesTheTableThatItGivesLocally() throws IOException {
    WeightsFiles.write(W, folder.resolve("w.gwt"));
    Path file =
        Files.writeString(
            folder.resolve("s.toml"),
            "draws = 30\nweights = 'w.gwt'\nmethods = ['ml', '2sls']\nequations = 'x=1, rho=0.4'");
    try (Workers workers = new Workers(1)) {
      assertThat(OnSpark.monteCarlo(spark, file))
          .contains("\"rho\"")
          .isEqualTo(
              new StudyRecords(
                      new StudyReader(file, file::resolveSibling, own -> own, own -> own, workers)
                          .read()
                          .run(stage -> {}, workers),
                      Wording.METHODS)
                  .json(Map.of()));
    }
  }

  @Test
  void exampleReadsACsvFile() {
    OutputFile.write(folder.resolve("d.csv"), out -> Csv.write(ColumnTable.of(TABLE), out));
    WeightsFiles.write(W, folder.resolve("w.gwt"));
    assertThat(
            Example.summary(
                spark, folder.resolve("d.csv").toString(), folder.resolve("w.gwt"), "y ~ x"))
        .contains(
            "80 units in 15 periods, streamed",
            Digits.significant(
                Model.sar("y ~ x")
                    .panel("id", "period")
                    .dynamic()
                    .fit(TABLE, W)
                    .coefficient("tau")
                    .estimate()));
  }
}
