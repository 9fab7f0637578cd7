package dev.spillover.internal.sample;

import java.util.BitSet;
import java.util.List;

/**
 * One period's weights, on all of the sample's units.
 *
 * @param named the units that they name; a list of links may leave islands out
 */
record PeriodWeights(List<LagOperator> lags, BitSet named) {
  /** The units that the period would have if no row were absent. */
  BitSet members(BitSet existing) {
    BitSet members = (BitSet) named.clone();
    members.or(existing);
    return members;
  }
}
