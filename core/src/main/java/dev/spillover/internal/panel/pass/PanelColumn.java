package dev.spillover.internal.panel.pass;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * A column of the transformed panel, described and never stored.
 *
 * @param lags the weights applied to the source, the last first
 * @param centred whether each period's mean is then removed
 * @param moment if not {@link #PLAIN}, the M of this quadratic moment is then applied too
 */
public record PanelColumn(Source source, List<Integer> lags, boolean centred, int moment)
    implements Serializable {
  public static final int PLAIN = -1;

  public PanelColumn laggedBy(List<Integer> more) {
    return new PanelColumn(
        source, Stream.concat(more.stream(), lags.stream()).toList(), centred, PLAIN);
  }

  public PanelColumn centred(boolean value) {
    return new PanelColumn(source, lags, value, moment);
  }
}
