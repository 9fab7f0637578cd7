package dev.spillover.internal.weights;

import dev.spillover.LogDeterminant;
import dev.spillover.LogDeterminantMethod;
import dev.spillover.Normalization;
import dev.spillover.Weights;
import dev.spillover.WeightsOperator;
import dev.spillover.internal.text.ByPeriodMessage;
import dev.spillover.internal.text.InputFault;
import dev.spillover.internal.text.Limits;
import dev.spillover.internal.text.Message;
import dev.spillover.internal.text.Nulls;
import dev.spillover.internal.text.Option;
import dev.spillover.internal.text.Phrase;
import dev.spillover.internal.text.Warning;
import dev.spillover.internal.text.Wording;
import dev.spillover.internal.text.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Units and the links between them.
 *
 * @param byPeriod each period's own weights, if they change. The units and the network are then the
 *     unions of the periods', and the network's values mean nothing. Equal periods share a network.
 */
public record SpatialWeights(
    Units units, Network network, List<Message> messages, Map<String, SpatialWeights> byPeriod)
    implements Weights {
  public SpatialWeights(Units units, Network network, List<Message> messages) {
    this(units, network, messages, Map.of());
  }

  public static SpatialWeights of(Weights weights) {
    if (weights instanceof SpatialWeights own) {
      return own;
    }
    throw InputFault.FOREIGN_WEIGHTS.error();
  }

  public boolean changes() {
    return !byPeriod.isEmpty();
  }

  /** Refuses weights by period for this use. */
  public void requireOneMatrix(String use) {
    if (changes()) {
      throw ByPeriodMessage.NOT_ONE_MATRIX.error(use, units.source());
    }
  }

  /** Each period's weights on a changed network. Those that shared one still do. */
  private Map<String, SpatialWeights> eachPeriod(Function<SpatialWeights, Network> change) {
    Map<Network, Network> changed = new HashMap<>();
    Map<String, SpatialWeights> periods = new LinkedHashMap<>();
    byPeriod.forEach(
        (period, own) ->
            periods.put(
                period,
                new SpatialWeights(
                    own.units,
                    changed.computeIfAbsent(own.network, any -> change.apply(own)),
                    own.messages)));
    return Collections.unmodifiableMap(periods);
  }

  /** Without the islands that the file does not name. */
  public SpatialWeights ofNamedUnits() {
    List<Message> said = new ArrayList<>(messages);
    if (units.unlisted() > 0) {
      said.add(
          Warning.UNNAMED_ISLANDS_LEFT_OUT.of(
              Words.count(units.unlisted(), "island"), units.source()));
    }
    return new SpatialWeights(
        new Units(units.source(), units.index(), units.idColumn(), 0, units.origin()),
        network,
        List.copyOf(said),
        byPeriod);
  }

  public SpatialWeights withOrigin(Units.Origin origin) {
    return new SpatialWeights(
        new Units(units.source(), units.index(), units.idColumn(), units.unlisted(), origin),
        network,
        messages,
        byPeriod);
  }

  public SpatialWeights withIdColumn(String column) {
    return new SpatialWeights(
        new Units(units.source(), units.index(), Optional.of(column), units.unlisted()),
        network,
        messages,
        byPeriod);
  }

  @Override
  public SpatialWeights higherOrder(int least, int most) {
    Limits.within(
        new Phrase("the highest order in {ORDER}"),
        most,
        Limits.within(Option.ORDER, least, 1, Limits.ROWS),
        Limits.ROWS);
    if (changes()) {
      return WeightsByPeriod.of(
          units.source(), eachPeriod(own -> own.higherOrder(least, most).network));
    }
    return WeightsAssembly.assemble(
        units,
        Calls.onThreads(
                Runtime.getRuntime().availableProcessors(),
                workers -> Links.atSteps(network.operator().matrix(), least, most, workers))
            .renumbered(network.unitAt(), size()),
        messages);
  }

  @Override
  public int size() {
    return units.size();
  }

  @Override
  public int linkCount() {
    return network.operator().matrix().links();
  }

  @Override
  public List<String> ids() {
    return units.index().labels().texts();
  }

  @Override
  public Normalization normalization() {
    return network.normalization();
  }

  @Override
  public SpatialWeights normalized(Normalization normalization) {
    Nulls.refuse(normalization, "normalization");
    return new SpatialWeights(
        units,
        network.normalized(normalization),
        messages,
        eachPeriod(own -> own.network.normalized(normalization)));
  }

  @Override
  public double[] lag(double[] panel, int periods, int threads) {
    Nulls.refuse(panel, "panel");
    requireOneMatrix("lag()");
    if (periods < 1 || panel.length != (long) periods * size()) {
      throw InputFault.WRONG_LENGTH.error(
          Words.count(panel.length, "value"),
          Words.count(size(), "unit"),
          Words.count(periods, "period"));
    }
    double[] lag = new double[panel.length];
    operator().threads(threads).multiplyPeriods(panel, periods, lag);
    return lag;
  }

  @Override
  public WeightsOperator operator() {
    requireOneMatrix("operator()");
    return new NetworkOperator(network, false, Team.ofAllProcessors());
  }

  @Override
  public LogDeterminant logDeterminant(LogDeterminantMethod method) {
    Nulls.refuse(method, "method");
    requireOneMatrix("logDeterminant()");
    return new NetworkLogDeterminant(network, method);
  }

  @Override
  public String toString() {
    return units.source()
        + ": "
        + Words.count(size(), "unit")
        + ", "
        + network.describe()
        + (changes() ? ", over " + Words.count(byPeriod.size(), "period") : "");
  }

  @Override
  public List<String> warnings() {
    return Message.texts(messages, Wording.METHODS);
  }
}
