package dev.spillover.internal.data;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads a query's result. */
public final class ResultSets {
  private ResultSets() {}

  public static ColumnTable read(ResultSet result) throws SQLException {
    TableCollector table = new TableCollector("the query's result", name -> true);
    ResultSetMetaData description = result.getMetaData();
    List<Optional<Cells>> columns = new ArrayList<>();
    for (int j = 1; j <= description.getColumnCount(); j++) {
      columns.add(table.column(description.getColumnLabel(j)));
    }
    int rows = 0;
    for (; result.next(); rows++) {
      for (int j = 0; j < columns.size(); j++) {
        Object value = result.getObject(j + 1);
        if (value != null && columns.get(j).isPresent()) {
          put(columns.get(j).get(), rows, value);
        }
      }
    }
    return table.finish(rows, null);
  }

  /** A date's own text is in ISO form. */
  public static void put(Cells cells, int row, Object value) {
    if (value instanceof Long || value instanceof BigInteger || value instanceof BigDecimal) {
      BigDecimal exact = new BigDecimal(value.toString()).stripTrailingZeros();
      if (exact.scale() <= 0 && exact.precision() - exact.scale() > Labels.MOST_DIGITS) {
        byte[] digits = exact.toPlainString().getBytes(StandardCharsets.UTF_8);
        cells.text(row, exact.doubleValue(), digits, 0, digits.length);
        return;
      }
    }
    if (value instanceof Number number) {
      cells.number(row, number.doubleValue());
    } else if (value instanceof Boolean truth) {
      cells.number(row, truth ? 1 : 0);
    } else {
      cells.word(row, value.toString().strip());
    }
  }
}
