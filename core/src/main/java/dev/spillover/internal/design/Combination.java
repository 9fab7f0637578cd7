package dev.spillover.internal.design;

import dev.spillover.internal.arrays.Vectors;
import java.util.List;
import java.util.stream.Stream;

/** A weighted sum of columns, such as y - Zθ. Either all of them are centred, or none is. */
public record Combination(List<SeriesColumn> columns, double[] weights) implements DescribedColumn {
  /** (I - λW) times this. */
  public Combination filtered(int by, double lambda) {
    return new Combination(
        Stream.concat(columns.stream(), SeriesColumn.lagged(columns, by).stream()).toList(),
        Vectors.append(weights, Vectors.scaled(weights, -lambda)));
  }

  @Override
  public Combination centred() {
    return new Combination(columns.stream().map(SeriesColumn::centred).toList(), weights);
  }

  @Override
  public Entries in(Source period) {
    List<Strided> parts = columns.stream().map(period::read).toList();
    return (first, count, out, at, stride) -> {
      for (int i = 0; i < count; i++) {
        out[at + i * stride] = 0;
      }
      for (int j = 0; j < weights.length; j++) {
        Strided part = parts.get(j);
        double weight = weights[j];
        for (int i = 0; i < count; i++) {
          out[at + i * stride] += weight * part.get(first + i);
        }
      }
    };
  }
}
