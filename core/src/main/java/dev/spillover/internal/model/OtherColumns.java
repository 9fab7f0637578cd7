package dev.spillover.internal.model;

import dev.spillover.Table;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.formula.Dot;
import dev.spillover.internal.formula.Formula;
import dev.spillover.internal.sample.IdSearch;
import dev.spillover.internal.specification.ModelForm;
import dev.spillover.internal.specification.Request;
import dev.spillover.internal.text.Options;
import dev.spillover.internal.weights.SpatialWeights;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes out each formula's dot: all columns but the ids, the periods, the absorbed ones, its
 * response's and the instruments'.
 */
final class OtherColumns {
  private OtherColumns() {}

  static Request expanded(Request request, Table table, List<SpatialWeights> weights) {
    if (request.formulas.stream().noneMatch(Dot::isIn) || table.columnNames().contains(Dot.NAME)) {
      return request;
    }
    List<String> names = table.columnNames();
    Set<String> apart = keys(request, table, weights);
    request.absorb.forEach(apart::addAll);
    request.instruments.forEach(
        term -> term.references().forEach(read -> apart.add(read.column())));
    return Options.changed(
        request,
        next ->
            next.formulas =
                request.formulas.stream()
                    .map(formula -> Dot.isIn(formula) ? expanded(formula, names, apart) : formula)
                    .toList());
  }

  /** The columns that hold the ids or the periods, or may. */
  static Set<String> keys(Request request, Table table, List<SpatialWeights> weights) {
    IdSearch search = IdSearch.of(request.specification());
    List<String> names = table.columnNames();
    Set<String> keys = new HashSet<>(List.of(""));
    Stream.of(request.id, request.time).filter(Objects::nonNull).forEach(keys::add);
    for (SpatialWeights each : weights) {
      search.known(names, each.units()).ifPresent(keys::add);
      if (search.looksAtAll(names, each.units()) && table instanceof ColumnTable whole) {
        keys.addAll(search.candidates(whole, each.units()).keySet());
      }
    }
    return keys;
  }

  private static Formula expanded(Formula formula, List<String> names, Set<String> apart) {
    // What the formula removes itself must be there to remove.
    Set<String> removed =
        formula.unremoved().stream()
            .flatMap(term -> term.variables().get(0).bareColumn().stream())
            .collect(Collectors.toSet());
    // A name that the table has only in another case stands for that column.
    List<String> taken =
        Stream.concat(apart.stream(), formula.response().columns().stream())
            .filter(name -> !removed.contains(name))
            .toList();
    return Dot.expand(
        formula,
        names.stream()
            .filter(
                name ->
                    taken.stream()
                        .noneMatch(
                            other ->
                                names.contains(other)
                                    ? other.equals(name)
                                    : other.equalsIgnoreCase(name)))
            .map(name -> Dot.isPlain(name) && !ModelForm.isReserved(name) ? name : "`" + name + "`")
            .toList());
  }
}
