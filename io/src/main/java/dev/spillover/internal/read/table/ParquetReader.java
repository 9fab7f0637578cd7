package dev.spillover.internal.read.table;

import dev.spillover.SpilloverException;
import dev.spillover.internal.data.Cells;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.data.TableCollector;
import dev.spillover.internal.read.Numbers;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.IntConsumer;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** A Parquet file's flat columns, one row group and one column at a time. */
final class ParquetReader {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  /** The values are taken from the column readers, so no record is ever assembled. */
  private static final class NoRecords extends GroupConverter {
    @Override
    public Converter getConverter(int field) {
      return new PrimitiveConverter() {};
    }

    @Override
    public void start() {}

    @Override
    public void end() {}
  }

  private ParquetReader() {}

  static ColumnTable read(
      String name, Path file, Predicate<String> wanted, Optional<PanelSpool> spool)
      throws IOException {
    ParquetReadOptions options =
        ParquetReadOptions.builder(new PlainParquetConfiguration())
            .withCodecFactory(new ParquetCodecs(name))
            .usePageChecksumVerification()
            .build();
    try (ParquetFileReader parquet = ParquetFileReader.open(new LocalInputFile(file), options)) {
      TableCollector table = new TableCollector(name, wanted);
      List<Type> fields = new ArrayList<>();
      List<Cells> columns = new ArrayList<>();
      for (Type field : parquet.getFileMetaData().getSchema().getFields()) {
        if (field.isPrimitive() && !field.isRepetition(Type.Repetition.REPEATED)) {
          table
              .column(field.getName())
              .ifPresent(
                  cells -> {
                    fields.add(field);
                    columns.add(cells);
                  });
        }
      }
      table.requireRoomFor(spool.isPresent() ? 0 : parquet.getRecordCount());
      MessageType schema = new MessageType("wanted", fields);
      parquet.setRequestedSchema(schema);
      int rows = 0;
      for (PageReadStore group = parquet.readNextRowGroup();
          group != null;
          group = parquet.readNextRowGroup()) {
        ColumnReadStoreImpl store =
            new ColumnReadStoreImpl(
                group, new NoRecords(), schema, parquet.getFileMetaData().getCreatedBy());
        List<ColumnReader> readers =
            schema.getColumns().stream().map(store::getColumnReader).toList();
        for (long left = group.getRowCount(); left > 0; ) {
          int batch =
              spool.map(target -> target.batchRows(columns.size())).orElse(Integer.MAX_VALUE);
          if (rows == batch) {
            spool.orElseThrow().add(table.finish(rows, null));
            rows = 0;
            continue;
          }
          int end = (int) Math.min(batch, rows + left);
          for (int j = 0; j < columns.size(); j++) {
            readColumn(readers.get(j), columns.get(j), rows, end);
          }
          left -= end - rows;
          rows = end;
        }
      }
      return table.finish(rows, null);
    } catch (SpilloverException | CancellationException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new IOException("it is no sound Parquet file; was it cut short?", e);
    }
  }

  private static void readColumn(ColumnReader values, Cells cells, int from, int to) {
    IntConsumer take = taker(values, cells);
    int present = values.getDescriptor().getMaxDefinitionLevel();
    for (int row = from; row < to; row++) {
      if (values.getCurrentDefinitionLevel() == present) {
        take.accept(row);
      }
      values.consume();
    }
  }

  private static IntConsumer taker(ColumnReader values, Cells cells) {
    PrimitiveType type = values.getDescriptor().getPrimitiveType();
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    boolean unsigned =
        meaning instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation integer
            && !integer.isSigned();
    return switch (type.getPrimitiveTypeName()) {
      case DOUBLE -> row -> cells.number(row, values.getDouble());
      case FLOAT -> row -> cells.number(row, values.getFloat());
      case BOOLEAN -> row -> cells.number(row, values.getBoolean() ? 1 : 0);
      case INT32 ->
          ofWhole(
              () -> unsigned ? Integer.toUnsignedLong(values.getInteger()) : values.getInteger(),
              meaning,
              cells);
      case INT64 ->
          unsigned
              ? row -> Numbers.put(cells, row, Long.toUnsignedString(values.getLong()))
              : ofWhole(values::getLong, meaning, cells);
      case INT96 ->
          row -> {
            ByteBuffer time = values.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
            long nanos = time.getLong();
            cells.word(
                row,
                time(Instant.ofEpochSecond(86_400 * (time.getInt() - JULIAN_DAY_OF_1970), nanos)));
          };
      default ->
          row -> {
            byte[] bytes = values.getBinary().getBytes();
            if (meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
              Numbers.put(
                  cells, row, new BigDecimal(new BigInteger(bytes), decimal.getScale()).toString());
            } else {
              Numbers.put(cells, row, bytes, 0, bytes.length, Numbers.Style.PLAIN);
            }
          };
    };
  }

  private static IntConsumer ofWhole(
      LongSupplier value, @Nullable LogicalTypeAnnotation meaning, Cells cells) {
    if (meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
      return row ->
          Numbers.put(
              cells, row, BigDecimal.valueOf(value.getAsLong(), decimal.getScale()).toString());
    }
    if (meaning instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation stamp) {
      ChronoUnit unit = ChronoUnit.valueOf(stamp.getUnit().name());
      return row -> cells.word(row, time(Instant.EPOCH.plus(value.getAsLong(), unit)));
    }
    return meaning instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation
        ? row -> cells.word(row, LocalDate.ofEpochDay(value.getAsLong()).toString())
        : row -> cells.whole(row, value.getAsLong());
  }

  private static String time(Instant instant) {
    return instant.toString().replace("T00:00:00Z", "");
  }
}
