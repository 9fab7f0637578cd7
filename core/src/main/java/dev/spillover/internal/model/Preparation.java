package dev.spillover.internal.model;

import dev.spillover.Correction;
import dev.spillover.Estimator;
import dev.spillover.Fit;
import dev.spillover.internal.data.Column;
import dev.spillover.internal.design.Design;
import dev.spillover.internal.design.Frames;
import dev.spillover.internal.effects.Projections;
import dev.spillover.internal.estimate.Estimation;
import dev.spillover.internal.estimate.Inference;
import dev.spillover.internal.estimate.Method;
import dev.spillover.internal.estimate.Problem;
import dev.spillover.internal.estimate.Variance;
import dev.spillover.internal.estimate.ml.EffectiveSample;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.pass.Pass;
import dev.spillover.internal.pass.SharedColumns;
import dev.spillover.internal.result.FittedSystem;
import dev.spillover.internal.sample.LagOperator;
import dev.spillover.internal.sample.Sample;
import dev.spillover.internal.specification.Execution;
import dev.spillover.internal.specification.Request;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.variance.Variances;
import java.util.List;

/**
 * The stages of a fit that no response changes, done once. Each response then goes to the same
 * estimator as in a single fit, and finds the shared columns and the functions of ρ at hand. It is
 * safe to share.
 */
final class Preparation {
  private final SharedModel model;
  private final Method<Estimation> method;
  private final Variance variance;
  private final Execution execution;
  private final Sample sample;

  /** Such a sample is only checked here, and each response is fitted alone. */
  private final boolean uneven;

  /** What the join had to say. It is only copied. */
  private final Notes notes = new Notes();

  private final Frames frames;
  private final SharedColumns columns;

  private Preparation(SharedModel model, Workers workers) {
    this.model = model;

    notes.detail("Formula", "");
    sample =
        Sample.of(
            model.request().specification(),
            model.table(),
            model.request().withErrorWeights(model.weights()),
            notes,
            workers);
    Request request = Fitter.on(model.request(), sample);
    Specification spec = request.specification();
    method = Fitter.choose(Fitter.ESTIMATORS, request);
    uneven = request.isUneven();
    variance = Variances.of(method.errors(spec.errors()), spec, sample, notes, workers);
    execution =
        spec.execution()
            .interpolating(sample.units().lags().stream().map(LagOperator::network).toList());
    Problem problem =
        Problem.of(spec, sample, method.isInstrumented(), variance, new Notes(), workers);
    frames = problem.design().frames();
    columns = new SharedColumns(problem.design().series());
    if (!uneven && request.by(Estimator.ML) && request.needsLogDeterminant()) {
      // Weights that no response could use are refused here, and only once.
      problem.stage("analysing the weights");
      EffectiveSample.of(problem, spec.effects().correction() != Correction.NONE);
      execution.logDet(problem.errorLag().network(), workers).overview();
    }
  }

  static Preparation of(SharedModel model) {
    Specification spec = model.request().specification();
    try {
      return spec.execution().call(workers -> new Preparation(model, workers));
    } catch (OutOfMemoryError e) {
      throw FitMemory.of(spec, model.table(), model.weights()).error(e);
    }
  }

  /** A response that lacks a value has other rows, or is refused, and so is fitted alone. */
  Fit fit(Request own, List<Column> response) {
    ResponseRows rows = new ResponseRows(sample.rows(), SharedModel.with(model.table(), response));
    if (uneven || !rows.suit(own.formulas.get(0).response())) {
      return model.fitAlone(own, response);
    }
    Specification spec = own.specification().sharing(execution);
    return spec.execution().call(workers -> fit(spec, rows, workers));
  }

  private Fit fit(Specification spec, ResponseRows rows, Workers workers) {
    Notes own = notes.copy();
    Frames values = new Frames(frames, spec, rows, own, workers);
    Design design = new Design(spec, values, method.isInstrumented(), own);
    Sample same =
        new Sample(sample.units(), sample.labels(), sample.periodUnits(), rows, sample.groupings());
    Pass raw = new Pass(spec, same, values, design.series(), columns, workers);
    Problem problem =
        new Problem(
            spec,
            same,
            design,
            raw,
            Projections.of(spec, same, raw, method.isInstrumented(), own, workers),
            variance,
            own,
            workers);
    return new FittedSystem(
            problem, method.title(), Inference.under(problem, method.run().apply(problem)))
        .equations()
        .get(0);
  }
}
