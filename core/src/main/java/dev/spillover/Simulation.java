package dev.spillover;

import dev.spillover.internal.simulate.Distribution;
import dev.spillover.internal.simulate.Generator;
import dev.spillover.internal.simulate.Recipe;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.Nulls;
import dev.spillover.internal.text.Options;
import dev.spillover.internal.weights.Calls;
import dev.spillover.internal.weights.SpatialWeights;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A model with true coefficients, to draw data from. It is immutable: each option returns a new
 * one.
 *
 * <pre>{@code
 * Table data = Simulation.of("y: intercept=2, x=1, rho=0.5").seed(7).draw(weights);
 * Fit fit = Model.sar("y ~ x").id("id").fit(data, weights);
 * }</pre>
 *
 * <p>A law of draws is {@code normal}, {@code uniform} or {@code skewed} (exponential), with mean 0
 * and variance 1 unless it is followed by {@code (sd)} or {@code (mean, sd)}, or for uniform by
 * {@code (from, to)}.
 */
public final class Simulation {
  private final Recipe recipe;

  private Simulation(Recipe recipe) {
    this.recipe = recipe;
  }

  /**
   * One equation: its response, and coefficients under the names that a fit gives them. Those not
   * named are 0. Any new name is a regressor to draw, and {@code tau} or {@code eta} makes it
   * dynamic.
   *
   * @throws SpilloverException if the text cannot be read
   */
  public static Simulation of(String equation) {
    return new Simulation(new Recipe()).equation(equation);
  }

  /** Adds a simultaneous equation. A name that is another equation's response stands for it. */
  public Simulation equation(String equation) {
    Nulls.refuse(equation, "equation");
    return with(next -> next.addEquation(equation));
  }

  /**
   * Draws a panel of periods 1 to this. A dynamic one also has period 0, which supplies the past.
   */
  public Simulation periods(int count) {
    return with(
        next -> next.periods = Limits.within("the number of periods", count, 1, Limits.ROWS));
  }

  /** A panel's effects. The default is {@link Effects#UNIT}. Those of the units pass through λ. */
  public Simulation effects(Effects effects) {
    Nulls.refuse(effects, "effects");
    return with(next -> next.effects = effects);
  }

  /** The periods that a dynamic model runs, from zero, before period 0. The default is 40. */
  public Simulation burnIn(int periods) {
    return with(next -> next.burnIn = Limits.within("burn-in", periods, 0, Limits.HORIZON));
  }

  /** The law of the regressors. The default is {@code normal}. */
  public Simulation regressors(String law) {
    Nulls.refuse(law, "law");
    return with(next -> next.regressors = Distribution.parse("regressors", law));
  }

  /**
   * The law of the errors. There are two more, both normal: {@code heteroskedastic} has the
   * variance 0.2 + 0.8 z² for the standardised first regressor z, and {@code by-neighbours} divides
   * the sd by 1 plus the unit's number of neighbours.
   */
  public Simulation errors(String law) {
    Nulls.refuse(law, "law");
    return with(next -> next.errors = Distribution.parse("errors", law));
  }

  /** The law of the effects. The default is {@code normal}. */
  public Simulation effectDraws(String law) {
    Nulls.refuse(law, "law");
    return with(next -> next.effectDraws = Distribution.parse("effect-draws", law));
  }

  /**
   * Makes the units' effects alike among neighbours, by passing their draws through (I - κW)⁻¹ for
   * this κ and the row-normalised first weights. The default is 0.
   */
  public Simulation effectDependence(double coefficient) {
    return with(next -> next.effectDependence = coefficient);
  }

  /** The correlation between any two equations' errors. The default is 0. */
  public Simulation errorCorrelation(double correlation) {
    return with(next -> next.errorCorrelation = correlation);
  }

  /**
   * Makes a panel's errors follow an AR(1) with this coefficient, and the same variance. So do the
   * regressors, since otherwise plain standard errors would hardly be misled.
   */
  public Simulation serialCorrelation(double coefficient) {
    return with(next -> next.serialCorrelation = coefficient);
  }

  /**
   * Cuts the units, in their order, into so many clusters, which the column {@code cluster} names.
   * In each period the units of a cluster share a shock, in the errors and in each regressor.
   */
  public Simulation clusters(int count) {
    return with(
        next -> next.clusters = Limits.within("the number of clusters", count, 1, Limits.ROWS));
  }

  /** The correlation between two units of a cluster. The default is 0.5. */
  public Simulation clusterCorrelation(double correlation) {
    return with(next -> next.clusterCorrelation = correlation);
  }

  /**
   * Makes each row absent with this probability. Unobserved rows are left out of the table that the
   * same seed gives otherwise. Where units are gone, each period is drawn on the links among those
   * that it has, a unit that loses all its neighbours is gone too, and one that returns goes on
   * from its last period.
   */
  public Simulation absent(Absence kind, double share) {
    Nulls.refuse(kind, "kind");
    return with(
        next -> {
          next.absent = kind;
          next.absentShare = share;
        });
  }

  /** Uses these weights as M. */
  public Simulation errorWeights(Weights weights) {
    Nulls.refuse(weights, "weights");
    return with(next -> next.errorWeights = SpatialWeights.of(weights).ofNamedUnits());
  }

  /** The same seed and weights give the same table. The default is 1. */
  public Simulation seed(long seed) {
    return with(next -> next.seed = seed);
  }

  /** Uses this many threads, in place of all processors. The table does not depend on it. */
  public Simulation threads(int threads) {
    return with(next -> next.threads = Limits.threads(threads));
  }

  /**
   * A table of {@code id}, in a panel {@code period}, the responses and the regressors. The weights
   * are used as they are, so normalise them first. {@link Weights#byPeriod Weights by period} need
   * just the periods that are drawn.
   *
   * @throws SpilloverException if the design is singular or explosive on these weights
   */
  public Table draw(Weights... weights) {
    Nulls.refuse(weights, "weights");
    return Calls.onThreads(
        recipe.threads,
        workers ->
            new Generator(recipe, Stream.of(weights).map(SpatialWeights::of).toList(), workers)
                .draw(workers, recipe.seed));
  }

  private Simulation with(Consumer<Recipe> change) {
    return new Simulation(Options.changed(recipe, change));
  }
}
