package dev.spillover.internal.sample;

import dev.spillover.internal.parallel.Lazy;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.weights.Calls;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The rows that each period has, out of a source that gives one for every place. */
record PresentRows(RowSource all, List<PeriodUnits> periods) implements RowSource {
  @Override
  public int[] blockStarts() {
    return all.blockStarts();
  }

  @Override
  public <T> List<T> forBlocks(Job<T> job, Workers workers) {
    List<PeriodUnits> own = periods;
    return all.forBlocks(
        (block, rows, team) -> job.run(block, t -> own.get(t).kept(rows.apply(t)), team), workers);
  }

  @Override
  public Optional<UsedTable> whole() {
    Lazy<Rows> inUse = new Lazy<>();
    return all.whole()
        .map(
            used ->
                new UsedTable(
                    used.table(), used.largest(), () -> inUse.get(this::inUse), used.past()));
  }

  private Rows inUse() {
    int[] starts = blockStarts();
    List<Rows> kept =
        Calls.onThreads(
                1,
                workers ->
                    forBlocks(
                        (block, rows, team) ->
                            IntStream.range(starts[block], starts[block + 1])
                                .mapToObj(rows)
                                .toList(),
                        workers))
            .stream()
            .flatMap(List::stream)
            .toList();
    return Rows.union(kept);
  }

  @Override
  public boolean mayHoldWords(String column) {
    return all.mayHoldWords(column);
  }

  @Override
  public void requireUnchanged() {
    all.requireUnchanged();
  }
}
