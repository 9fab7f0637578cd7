package dev.spillover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The tiles against a sum over all pairs. */
class ConleyTest {
  private final Draws draws = new Draws(5);

  @ParameterizedTest
  @CsvSource({
    "false,7,BARTLETT",
    "false,7,UNIFORM",
    "true,900,BARTLETT",
    "true,9000,BARTLETT",
    "true,2000,UNIFORM"
  })
  void conleyOnManyPointsAndRoundTheGlobe(boolean globe, double cutoff, Vcov.Kernel kernel) {
    int n = 3001;
    double[] lon = draws.random.doubles(n, -180, 180).toArray();
    double[] lat = draws.random.doubles(n, -90, 90).toArray();
    double[] values = draws.normals(n);
    Fit fit =
        Model.ols("y ~ 1")
            .vcov(Vcov.conley(cutoff).coordinates("lon", "lat").greatCircle(globe).kernel(kernel))
            .fit(Table.builder().add("y", values).add("lon", lon).add("lat", lat).build());
    double[] e = fit.residuals();
    double sum = 0;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        double d =
            globe
                ? kilometres(lon[i] - lon[j], lat[i], lat[j])
                : Math.hypot(lon[i] - lon[j], lat[i] - lat[j]);
        sum += d > cutoff ? 0 : e[i] * e[j] * (kernel == Vcov.Kernel.UNIFORM ? 1 : 1 - d / cutoff);
      }
    }
    assertThat(fit.covariance()[0][0]).isCloseTo(sum / n / n, withinPercentage(1e-7));
    assertThat(fit.warnings().toString().contains("of all pairs")).isEqualTo(cutoff == 9000);
  }

  private static double kilometres(double apart, double first, double second) {
    double haversine =
        Math.pow(Math.sin(Math.toRadians(first - second) / 2), 2)
            + Math.cos(Math.toRadians(first))
                * Math.cos(Math.toRadians(second))
                * Math.pow(Math.sin(Math.toRadians(apart) / 2), 2);
    return 2 * 6371.0088 * Math.asin(Math.sqrt(haversine));
  }
}
