package dev.spillover.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spillover.Normalization;
import dev.spillover.Weights;
import dev.spillover.internal.weights.SpatialWeights;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WeightsByPeriodTest {
  private static final String LINKS =
      "2001,a,b,1\n2001,a,c,3\n2001,b,a,2\n2002,b,d,5\n2003,b,a,2\n2003,a,c,3\n2003,a,b,1\n";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  private Weights byYear(String text) throws IOException {
    return WeightsFiles.readByPeriod(file("w.csv", text), "year", LinkValues.WEIGHT);
  }

  private static SpatialWeights in(Weights weights, String period) {
    return Objects.requireNonNull(SpatialWeights.of(weights).byPeriod().get(period));
  }

  private static Weights edge(String from, String to) {
    return Weights.fromEdges(List.of(from), List.of(to), new double[] {2});
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"year,from,to,weight", "YEAR,i,j,w", "Links by year\nyear,origin,dest,trade"})
  void eachPeriodHasItsOwnUnitsAndEqualOnesShareANetwork(String header) throws IOException {
    Weights weights = byYear(header + "\n" + LINKS).rowNormalized();
    assertThat(weights.ids()).containsExactly("a", "b", "c", "d");
    assertThat(weights.linkCount()).isEqualTo(4);
    assertThat(weights.normalization()).isEqualTo(Normalization.ROW);
    assertThat(in(weights, "2002").ids()).containsExactly("b", "d");
    assertThat(in(weights, "2003").ids()).containsExactly("a", "b", "c");
    assertThat(in(weights, "2003").lag(new double[] {1, 4, 8})).containsExactly(7, 1, 0);
    assertThat(in(weights, "2003").network()).isSameAs(in(weights, "2001").network());
  }

  @Test
  void anotherValueOrAnotherIslandIsAnotherNetwork() throws IOException {
    Weights weights = byYear("year,from,to,weight\n1,a,b,1\n2,a,b,2\n3,a,b,1\n3,c,c,0\n");
    assertThat(Stream.of("1", "2", "3").map(period -> in(weights, period).network()))
        .doesNotHaveDuplicates();
  }

  @Test
  void valuesTakeTheirMeaningOnceAndWarningsComeOnce() throws IOException {
    Path file = file("w.csv", "from,to,dist,year\na,b,4,1\na,a,1,1\na,b,2,2\nb,b,1,2\n");
    Weights weights = WeightsFiles.readByPeriod(file, "year", LinkValues.INVERSE);
    assertThat(in(weights, "1").lag(new double[] {0, 1})).containsExactly(0.25, 0);
    assertThat(weights.warnings())
        .singleElement()
        .asString()
        .contains("w.csv (year 1)", "1 other period");
  }

  @ParameterizedTest
  @ValueSource(strings = {"year,from,to,weight", "year,i,j,w", "jahr,from,to,weight"})
  void periodsThatNobodyNamedAreRefused(String header) throws IOException {
    Path file = file("w.csv", header + "\n" + LINKS);
    assertThatThrownBy(() -> WeightsFiles.read(file))
        .hasMessageContainingAll("w.csv, line 6", "seems to hold periods", "readByPeriod()");
  }

  @Test
  void yearsThatMayOnlyDateTheLinksGetAWarning() throws IOException {
    Weights weights = WeightsFiles.read(file("w.csv", "year,from,to\n1990,a,b\n1994,b,a\n"));
    assertThat(weights.linkCount()).isEqualTo(2);
    assertThat(weights.warnings()).singleElement().asString().contains("one matrix", "'year'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1,a,b\n2,b,a\n3,a,b\n", "n,a,b\nn,b,a\ns,c,d\ns,d,c\n"})
  void aFirstColumnOfOtherThingsIsPassedOver(String rows) throws IOException {
    Weights weights = WeightsFiles.read(file("w.csv", "key,from,to\n" + rows));
    assertThat(weights.ids()).startsWith("a", "b");
    assertThat(SpatialWeights.of(weights).changes()).isFalse();
  }

  @Test
  void aBadListIsRefusedWithItsLine() {
    assertThatThrownBy(() -> byYear("year,from,to\n1,a,b\n,b,a\n"))
        .hasMessageContainingAll("w.csv, line 3", "no period");
    assertThatThrownBy(() -> byYear("year,from,to,weight\n1,a,b,1\n2,b,a,-1\n"))
        .hasMessageContaining("w.csv, line 3");
    assertThatThrownBy(() -> byYear("year,from,to,weight\n1,a,b,1\n2,b,a,0\n"))
        .hasMessageContaining("w.csv (year 2)");
    assertThatThrownBy(() -> byYear("year,to,weight\n1,a,2\n"))
        .hasMessageContaining("no known format");
    assertThatThrownBy(() -> byYear("from,to\na,b\n"))
        .hasMessageContaining("first column is named 'year'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{period}.csv",
        "w+{period}.csv",
        "{period}/w.csv",
        "{period}/w{period}-{period}.csv"
      })
  void aPathStandsForTheFilesThatMatchIt(String pattern) throws IOException {
    Path path = folder.resolve(pattern);
    assertThatThrownBy(() -> WeightsFiles.read(path))
        .hasMessageContaining("no file matches " + path);
    file(pattern.replace("{period}", "2001Q1"), "from,to\n01,2\n");
    file(pattern.replace("{period}", "2001Q2"), "from,to\n1,3\n");
    file(pattern.replace("{period}", "._2001Q2"), "?");
    file("notes.txt", "?");
    Weights weights = WeightsFiles.read(path);
    assertThat(SpatialWeights.of(weights).byPeriod()).containsOnlyKeys("2001Q1", "2001Q2");
    assertThat(weights.ids()).containsExactly("01", "2", "3");
    file(pattern.replace("{period}", "2001Q3"), "from,to\n1,3\n1\n");
    assertThatThrownBy(() -> WeightsFiles.read(path)).hasMessageContainingAll("2001Q3", "line 3");
  }

  @Test
  void aHigherOrderStaysWithinEachPeriod() throws IOException {
    Weights second = byYear("year,from,to\n1,a,b\n1,b,c\n2,c,d\n2,d,a\n").higherOrder(2, 2);
    assertThat(second.linkCount()).isEqualTo(2);
    assertThat(in(second, "1").lag(new double[] {1, 2, 3})).containsExactly(3, 0, 0);
  }

  @Test
  void whatNeedsOneMatrixIsRefusedByName() {
    Weights weights = Weights.byPeriod(Map.of("1", edge("a", "b")));
    assertThatThrownBy(() -> weights.lag(new double[2]))
        .hasMessageStartingWith("lag() needs one matrix");
    assertThatThrownBy(weights::operator).hasMessageStartingWith("operator() needs");
    assertThatThrownBy(weights::logDeterminant).hasMessageStartingWith("logDeterminant() needs");
    assertThatThrownBy(() -> WeightsFiles.write(weights, folder.resolve("w.gwt")))
        .hasMessageStartingWith("writing a file needs");
    assertThatThrownBy(() -> Weights.byPeriod(Map.of("1", weights)))
        .hasMessageContaining("themselves");
  }

  @Test
  void periodsThatDoNotGoTogetherAreRefused() throws IOException {
    assertThatThrownBy(() -> Weights.byPeriod(Map.of())).hasMessageContaining("at least one");
    assertThatThrownBy(
            () ->
                Weights.byPeriod(Map.of("1", edge("a", "b"), "2", edge("a", "b").rowNormalized())))
        .hasMessageContaining("normalise all periods alike");
    file("1.txt", "0 1\n1 0\n");
    file("2.txt", "0 1 1\n1 0 1\n1 1 0\n");
    assertThatThrownBy(() -> WeightsFiles.read(folder.resolve("{period}.txt")))
        .hasMessageContaining("without ids");
  }
}
