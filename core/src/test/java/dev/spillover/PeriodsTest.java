package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PeriodsTest {
  private static final Weights W = Draws.lattice(3).rowNormalized();

  /** The labels are in the order of time, and the table holds them backwards. */
  private static Fit fit(String periods) {
    List<String> labels = List.of(periods.split(";", -1));
    int rows = 9 * labels.size();
    Draws draws = new Draws(1);
    Table table =
        Table.builder()
            .add("unit", IntStream.range(0, rows).mapToDouble(row -> row % 9).toArray())
            .add(
                "when",
                IntStream.range(0, rows)
                    .mapToObj(row -> labels.get(labels.size() - 1 - row / 9))
                    .toList())
            .add("y", draws.normals(rows))
            .add("x", draws.normals(rows))
            .build();
    return Model.sar("y ~ x")
        .panel("unit", "when")
        .effects(Effects.BOTH)
        .dynamic()
        .estimator(Estimator.ML)
        .fit(table, W);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2001Q3;2001Q4;2002Q1;2002Q2",
        "Q4 1999;Q1 2000;Q2 2000",
        "2001-11;2001-12;2002-01",
        "2001m9;2001m10;2001m11",
        "Nov-99;Dec-99;Jan-00",
        "200111;200112;200201",
        "2001-01-31;2001-02-28;2001-03-31",
        "12/31/1999;1/31/2000;2/29/2000",
        "31.12.1999;31.01.2000;29.02.2000",
        "11/1/2000;12/1/2000;1/1/2001",
        "30dec2001;31dec2001;01jan2002",
        "December 5, 2001;January 5, 2002;February 5, 2002",
        "2001-01-01 23:00:00;2001-01-02 00:00:00;2001-01-02 01:00:00",
        "2011-12;2012-13;2013-14",
        "2001-02;2002-03;2003-04",
        "2020-W52;2020-W53;2021-W01",
        "2001H2;2002H1;2002H2",
        "wave9;wave10;wave11"
      })
  void periodsSortAsTime(String periods) {
    assertThat(String.join(";", fit(periods).periodEffects().keySet()))
        .isEqualTo(periods.substring(periods.indexOf(';') + 1));
  }

  @ParameterizedTest
  @CsvSource({
    "1/3/2001;2/2/2001;3/1/2001,ambiguous",
    "2001Q3;2001Q4;2002Q2,skips from when 2001Q4 to 2002Q2",
    "2001-01-31;2001-02-30;2001-03-31,2001-02-30",
    "2001Q1;2001Q2;2001-07,2001-07",
    "spring;summer;autumn,write all periods one way",
    "2001Q1;;2001Q3,is missing"
  })
  void doubtfulPeriodsAreRefused(String periods, String words) {
    assertThatThrownBy(() -> fit(periods)).hasMessageContaining(words);
  }
}
