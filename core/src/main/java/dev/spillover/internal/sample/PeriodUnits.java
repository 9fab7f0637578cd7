package dev.spillover.internal.sample;

import dev.spillover.internal.arrays.Permutations;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One period's units, and the weights among them. All periods number their units alike, so a unit
 * that has no row is only masked, and periods share a W whichever units they have.
 */
public final class PeriodUnits implements Serializable {
  /** The unit at each of the sample's places. */
  private final int[] order;

  private final List<LagOperator> weights;
  private final @Nullable Presence presence;

  /**
   * A stream makes its lists anew each time, so that a period costs it only a bit for each unit.
   */
  private final boolean keepsLists;

  private transient volatile int @Nullable [] fitted;

  /**
   * Without a presence, every unit is fitted. M is the last of the weights if it is given apart.
   */
  PeriodUnits(
      int[] order, List<LagOperator> weights, @Nullable Presence presence, boolean keepsLists) {
    this.order = order;
    this.weights = weights;
    this.presence = presence;
    this.keepsLists = keepsLists;
  }

  /** How many units the sample has. */
  public int size() {
    return order.length;
  }

  /** The full ones, before any cut. */
  public List<LagOperator> weights() {
    return weights;
  }

  public boolean isWhole() {
    return presence == null;
  }

  public Presence presence() {
    BitSet all = presence == null ? Presence.all(size()) : null;
    return all == null ? Objects.requireNonNull(presence) : new Presence(all, all, all);
  }

  /** The unit of each row that the period has, in the table's order of units. */
  public int[] unitAt() {
    if (presence == null) {
      return order;
    }
    BitSet observed = presence.observed();
    int[] units = new int[observed.cardinality()];
    for (int place = 0, count = 0; count < units.length; place++) {
      units[count] = order[place];
      count += observed.get(order[place]) ? 1 : 0;
    }
    return units;
  }

  /** The units whose rows are fitted, rising. */
  public int[] fitted() {
    int[] list = fitted;
    if (list == null) {
      list = presence == null ? Permutations.identity(size()) : Presence.listed(presence.fitted());
      fitted = keepsLists || presence == null ? list : null;
    }
    return list;
  }

  public int rows() {
    return presence == null ? order.length : presence.fitted().cardinality();
  }

  /** From a number for each row that the period has, one for each fitted row. */
  public int[] ofFitted(int[] byRow) {
    int[] unitAt = unitAt();
    int[] byUnit = new int[size()];
    for (int i = 0; i < unitAt.length; i++) {
      byUnit[unitAt[i]] = byRow[i];
    }
    return presence == null ? byUnit : Permutations.compose(byUnit, fitted());
  }

  /** The first W among the fitted rows alone, if it links any. */
  public Optional<LagOperator> amongFitted() {
    return weights.stream()
        .findFirst()
        .map(w -> presence == null ? w : w.on(w.among(presence.fitted())))
        .filter(w -> w.facts().sum() > 0);
  }

  /** The same period, if these units were the ones to be fitted. */
  public PeriodUnits fitting(BitSet units) {
    Presence own = presence();
    return new PeriodUnits(
        order, weights, new Presence(own.acting(), own.observed(), units), keepsLists);
  }

  /** Of the rows at all of the sample's places, those that the period has. */
  Rows kept(Rows all) {
    if (presence == null) {
      return all;
    }
    BitSet observed = presence.observed();
    int[] rows = new int[observed.cardinality()];
    for (int place = 0, count = 0; count < rows.length; place++) {
      if (observed.get(order[place])) {
        rows[count++] = all.indices()[place];
      }
    }
    return new Rows(all.table(), all.idColumn(), rows);
  }
}
