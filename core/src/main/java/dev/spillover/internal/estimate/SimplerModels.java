package dev.spillover.internal.estimate;

import dev.spillover.ModelType;
import dev.spillover.TestResult;
import dev.spillover.internal.arrays.Permutations;
import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.design.CoefficientRole;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Wald's tests against simpler models, for a fit that has no likelihood to compare. */
public final class SimplerModels {
  private SimplerModels() {}

  public static List<TestResult> waldTests(Problem problem, Coefficients all) {
    List<CoefficientRole> roles = all.roles();
    int[] durbin =
        IntStream.range(0, roles.size())
            .filter(
                j ->
                    roles.get(j).kind() == CoefficientRole.Kind.REGRESSOR
                        && roles.get(j).lag() != CoefficientRole.UNLAGGED)
            .toArray();
    int[] spatial =
        IntStream.range(0, roles.size())
            .filter(j -> ModelForm.isReserved(all.estimates().get(j).name()))
            .toArray();
    double[] values = IntStream.range(0, roles.size()).mapToDouble(all::value).toArray();
    List<TestResult> tests = new ArrayList<>();
    OptionalInt df = all.estimates().get(0).df();
    against(
            ModelType.OLS,
            values,
            all.covariance(),
            IntStream.concat(Arrays.stream(durbin), Arrays.stream(spatial)).toArray(),
            df)
        .ifPresent(tests::add);
    if (problem.form().type() == ModelType.SDM && spatial.length > 0) {
      against(ModelType.SAR, values, all.covariance(), durbin, df).ifPresent(tests::add);
      if (2 * durbin.length == all.regressors().size() + durbin.length
          && problem.equation().left().offset().isEmpty()) {
        commonFactor(all, durbin, spatial[0]).ifPresent(tests::add);
      }
    }
    return List.copyOf(tests);
  }

  /** That θ + ρβ = 0 for each regressor, which makes sdm an error model. */
  private static Optional<TestResult> commonFactor(Coefficients all, int[] durbin, int rho) {
    double[] values = new double[durbin.length];
    List<double[]> gradients = new ArrayList<>();
    for (int lag : durbin) {
      int own =
          all.roles()
              .indexOf(
                  CoefficientRole.regressor(
                      0, all.roles().get(lag).regressor(), CoefficientRole.UNLAGGED));
      if (own < 0) {
        return Optional.empty();
      }
      double[] gradient = new double[all.roles().size()];
      gradient[lag] = 1;
      gradient[own] = all.value(rho);
      gradient[rho] = all.value(own);
      values[gradients.size()] = all.value(lag) + all.value(rho) * all.value(own);
      gradients.add(gradient);
    }
    double[][] covariance =
        gradients.stream()
            .map(
                gradient ->
                    Vectors.dots(gradients, Vectors.dots(List.of(all.covariance()), gradient)))
            .toArray(double[][]::new);
    return against(
        ModelType.SEM,
        values,
        covariance,
        Permutations.identity(values.length),
        OptionalInt.empty());
  }

  private static Optional<TestResult> against(
      ModelType simpler, double[] values, double[][] covariance, int[] chosen, OptionalInt df) {
    String model = Words.option(simpler);
    return Arrays.stream(chosen).allMatch(j -> covariance[j][j] > 0)
        ? Wald.of("wald-" + model, "Wald against " + model, values, covariance, chosen, df)
        : Optional.empty();
  }
}
