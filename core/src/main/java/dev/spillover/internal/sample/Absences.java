package dev.spillover.internal.sample;

import dev.spillover.Absence;
import dev.spillover.ModelType;
import dev.spillover.internal.specification.Islands;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.specification.Specification;
import dev.spillover.internal.text.Notes;
import dev.spillover.internal.text.SampleMessage;
import dev.spillover.internal.text.Words;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;

/** Decides which units act, have rows and are fitted in each period, and warns of that. */
final class Absences {
  /** With fewer complete rows than this share of those that exist, a fit says little about them. */
  private static final double LEAST_COMPLETE = 0.01;

  private static final int ENOUGH_COMPLETE = 200;

  private final Specification spec;
  private final JoinedUnits units;
  private final boolean gone;

  /** Over all periods: the rows that are absent, and those that that left without neighbours. */
  private long absent;

  private long stranded;

  Absences(Specification spec, JoinedUnits units) {
    this.spec = spec;
    this.units = units;
    gone = spec.sample().absent() == Absence.GONE && !units.lags().isEmpty();
  }

  /** Whether a row needs its neighbours' rows. A diagnosis tests for their lags. */
  private boolean readsNeighbours() {
    return spec.form().type() != ModelType.OLS || spec.diagnosis();
  }

  List<PeriodUnits> of(Optional<Attendance> attendance, List<PeriodWeights> weights, Notes notes) {
    if (attendance.isEmpty()
        && units.rows().size() == units.size()
        && weights.stream().allMatch(each -> each.lags() == units.lags())) {
      return Collections.nCopies(
          weights.size(), new PeriodUnits(units.unitAt(), units.lags(), null, true));
    }
    List<Presence> periods = new ArrayList<>();
    for (int t = 0; t < weights.size(); t++) {
      int period = t;
      periods.add(
          presence(
              weights.get(t),
              units.among(attendance.map(rows -> rows.existing().get(period))),
              units.among(attendance.map(rows -> rows.usable().get(period)))));
    }
    List<Presence> used = spec.form().dynamic() ? withPast(periods) : periods;
    describe(used, notes);
    return IntStream.range(0, used.size())
        .mapToObj(
            t ->
                new PeriodUnits(
                    units.unitAt(),
                    weights.get(t).lags(),
                    used.get(t).fitted().cardinality() == units.size() ? null : used.get(t),
                    !spec.sample().streamed()))
        .toList();
  }

  private Presence presence(PeriodWeights weights, BitSet existing, BitSet usable) {
    BitSet acting = weights.members(existing);
    absent += acting.cardinality() - Presence.both(acting, usable).cardinality();
    if (gone) {
      acting.and(existing);
    }
    int before = Presence.both(acting, usable).cardinality();
    if (spec.sample().islands() == Islands.DROP) {
      weights
          .lags()
          .forEach(
              w ->
                  IntStream.range(0, w.size())
                      .filter(unit -> w.neighbours(unit) == 0)
                      .forEach(acting::clear));
    }
    if (spec.sample().islands() == Islands.DROP
        || (readsNeighbours() && spec.sample().islands() == null)) {
      LagOperator.removeStranded(weights.lags(), acting);
    }
    BitSet observed = Presence.both(acting, usable);
    stranded += before - observed.cardinality();
    return new Presence(acting, observed, complete(weights.lags(), acting, observed));
  }

  /**
   * The rows whose neighbours are all observed; and for Bu, whose neighbours in M have a whole u.
   */
  private BitSet complete(List<LagOperator> lags, BitSet acting, BitSet observed) {
    ModelForm form = spec.form();
    BitSet complete = observed;
    if (!readsNeighbours() || acting.equals(observed)) {
      return complete;
    }
    BinaryOperator<BitSet> known =
        (rows, unknown) -> {
          BitSet all = Presence.all(units.size());
          all.andNot(unknown);
          all.or(rows);
          return all;
        };
    for (int a = 0; a < form.weights() && form.type() != ModelType.SEM; a++) {
      complete = lags.get(a).surrounded(complete, known.apply(observed, acting));
    }
    return form.hasError()
        ? lags.get(form.errorWeights()).surrounded(complete, known.apply(complete, acting))
        : complete;
  }

  /** A dynamic model fits a row only if it could fit the one before. */
  private static List<Presence> withPast(List<Presence> periods) {
    return IntStream.range(0, periods.size())
        .mapToObj(
            t ->
                new Presence(
                    periods.get(t).acting(),
                    periods.get(t).observed(),
                    Presence.both(
                        periods.get(t).fitted(), periods.get(Math.max(0, t - 1)).fitted())))
        .toList();
  }

  private void describe(List<Presence> periods, Notes notes) {
    List<Presence> present = periods.subList(spec.form().dynamic() ? 1 : 0, periods.size());
    long used = present.stream().mapToLong(each -> each.fitted().cardinality()).sum();
    long observed = present.stream().mapToLong(each -> each.observed().cardinality()).sum();
    String past = spec.form().dynamic() ? ", in that period and the one before" : "";
    boolean incomplete = periods.stream().anyMatch(each -> !each.acting().equals(each.observed()));
    if (incomplete
        && readsNeighbours()
        && used < Math.min(ENOUGH_COMPLETE, LEAST_COMPLETE * observed)) {
      throw SampleMessage.TOO_FEW_COMPLETE.error(
          Words.grouped(used), Words.count(observed, "row"), past);
    }
    if (used == 0) {
      throw SampleMessage.NO_ROW_LEFT.error(
          spec.form().dynamic()
              ? ", since a dynamic model needs a unit's rows in two periods running"
              : "");
    }
    if (absent == 0) {
      return;
    }
    String sample = spec.isPanel() ? "panel" : "sample";
    String rows = Words.count(absent, "row");
    if (!readsNeighbours()) {
      notes.warn(SampleMessage.UNOBSERVED_WITHOUT_LAGS.of(sample, rows, Words.grouped(used)));
    } else if (gone) {
      String more =
          stranded == 0
              ? ""
              : " and " + Words.grouped(stranded) + " more that this leaves without neighbours";
      notes.warn(SampleMessage.GONE.of(sample, rows, more, Words.count(used, "row")));
    } else {
      String depth = spec.form().type() == ModelType.SDEM ? ", and theirs," : "";
      notes.warn(SampleMessage.UNOBSERVED.of(sample, rows, Words.count(used, "row"), depth));
    }
  }
}
