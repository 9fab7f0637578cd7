package dev.spillover.internal.sample;

import dev.spillover.Table;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.data.StreamedTable;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.specification.Balance;
import dev.spillover.internal.specification.RowMatch;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.InputFault;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.Words;
import dev.spillover.internal.weights.Scaling;
import dev.spillover.internal.weights.SpatialWeights;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The rows of a fit, in periods. A cross-section is one period.
 *
 * @param units all that any period has
 * @param labels the periods, in the order of time
 */
public record Sample(
    JoinedUnits units,
    List<String> labels,
    List<PeriodUnits> periodUnits,
    RowSource rows,
    Groupings groupings) {
  /** M follows the weights, if it is given apart. */
  public static Sample of(
      Specification spec, Table table, List<SpatialWeights> weights, Notes notes, Workers workers) {
    spec.execution().progress().accept("joining the data and the weights");
    if (table instanceof ColumnTable whole) {
      ColumnHints.check(spec, whole.source(), whole.columnNames());
    }
    if (spec.form().readsPast() && !spec.isPanel()) {
      throw InputFault.PAST_WITHOUT_PANEL.error();
    }
    Optional<String> id =
        Optional.ofNullable(spec.sample().id())
            .or(
                () ->
                    weights.stream()
                        .findFirst()
                        .flatMap(w -> w.units().idColumn())
                        .filter(any -> spec.sample().match() == null));
    if (spec.sample().time() != null && id.isEmpty()) {
      throw InputFault.PANEL_WITHOUT_ID.error();
    }
    RowLayout layout =
        table instanceof StreamedTable streamed
            ? new StreamedRows(spec, streamed, id, workers)
            : new TableRows(spec, ColumnTable.of(table), id, notes, workers);
    JoinedUnits units = JoinedUnits.of(spec, layout.unitTable(), layout::gaps, weights, notes);
    int needed =
        1
            + (spec.form().dynamic() ? 1 : 0)
            + (spec.effects().ofUnits() || spec.effects().areRandom() ? 1 : 0);
    if (layout.labels().size() < needed) {
      throw InputFault.TOO_FEW_PERIODS.error(
          layout.unitTable().source(), layout.labels().size(), needed);
    }
    Optional<Attendance> attendance = layout.attendance(units.idColumn(), notes);
    List<PeriodWeights> byPeriod =
        WeightsOverTime.of(
            spec,
            layout,
            weights,
            units,
            t -> units.among(attendance.map(rows -> rows.existing().get(t))),
            notes);
    List<PeriodUnits> periods = new Absences(spec, units).of(attendance, byPeriod, notes);
    RowSource rows = layout.of(units.rows(), workers);
    RowSource present =
        periods.stream().allMatch(PeriodUnits::isWhole) ? rows : new PresentRows(rows, periods);

    Sample sample =
        new Sample(units, layout.labels(), periods, present, new Groupings(spec, present, periods));
    sample.describe(spec, weights, notes);
    return sample;
  }

  private void describe(Specification spec, List<SpatialWeights> weights, Notes notes) {
    String extent =
        spec.isPanel()
            ? Words.count(units.size(), "unit")
                + " in "
                + Words.count(periods(), "period")
                + (spec.sample().streamed() ? ", streamed" : "")
            : Words.count(units.size(), balance().isBalanced() ? "observation" : "unit");
    String matched =
        units.lags().isEmpty()
            ? ""
            : ", matched to the weights "
                + units
                    .idColumn()
                    .map(id -> "on " + IdSearch.inWords(id))
                    .orElse(
                        spec.sample().match() == RowMatch.WEIGHTS_ORDER
                            ? "in their order"
                            : "by row number");
    notes.detail("Data", table().source() + ": " + extent + matched);
    table().remarks().addTo(notes);
    int count = spec.form().weights();
    for (int i = 0; i < units.lags().size(); i++) {
      notes.detail(
          i == count ? "Error weights" : "Weights" + (count > 1 ? " " + (i + 1) : ""),
          weights.get(i).changes()
              ? describeByPeriod(weights.get(i), i)
              : units.lags().get(i).describe());
    }
  }

  private String describeByPeriod(SpatialWeights weights, int index) {
    long distinct = periodUnits.stream().map(each -> each.weights().get(index)).distinct().count();
    return weights.units().source()
        + ": by period, "
        + Words.grouped(distinct)
        + " distinct, "
        + Scaling.describe(weights.normalization());
  }

  public Balance balance() {
    List<Presence> partial =
        periodUnits.stream().filter(each -> !each.isWhole()).map(PeriodUnits::presence).toList();
    boolean changing =
        periodUnits.stream().anyMatch(each -> each.weights() != units.lags())
            || partial.stream().anyMatch(each -> each.acting().cardinality() < units.size());
    return new Balance(
        partial.stream().anyMatch(each -> !each.acting().equals(each.observed())), changing);
  }

  /** Whether no row serves only its neighbours, or the future. */
  public boolean fitsEveryRow() {
    return periodUnits.stream()
        .allMatch(
            each -> each.isWhole() || each.presence().fitted().equals(each.presence().observed()));
  }

  /** Those that are fitted: in a dynamic model, all but the first. */
  public List<PeriodUnits> fittedPeriods(Specification spec) {
    return periodUnits.subList(spec.form().dynamic() ? 1 : 0, periodUnits.size());
  }

  public int periods() {
    return labels.size();
  }

  /** The table that a fit's rows count in. A streamed panel has only that of its units. */
  public ColumnTable table() {
    return rows.whole().map(RowSource.UsedTable::table).orElse(units.rows().table());
  }

  /** A value for each of the last periods, under its label. NaN is left out. */
  public Map<String, Double> byPeriod(double[] values) {
    Map<String, Double> labelled = new LinkedHashMap<>();
    for (int t = 0; t < values.length; t++) {
      if (!Double.isNaN(values[t])) {
        labelled.put(labels.get(periods() - values.length + t), values[t]);
      }
    }
    return Collections.unmodifiableMap(labelled);
  }
}
