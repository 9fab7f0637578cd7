package dev.spillover.spark;

import dev.spillover.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Real Spark, with two executor JVMs of one core each, on loopback. */
final class Cluster {
  private Cluster() {}

  static SparkSession start() throws IOException {
    // The workers start executors from a distribution, for which an empty one will do.
    Files.createDirectories(Path.of(System.getenv("SPARK_HOME"), "jars"));
    Files.writeString(Path.of(System.getenv("SPARK_HOME"), "RELEASE"), "");
    SparkSession spark =
        SparkSession.builder()
            .master("local-cluster[2,1,2048]")
            .appName("spillover")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .config("spark.log.level", "OFF")
            .config("spark.executor.memory", "2g")
            .config("spark.task.maxFailures", 2)
            .config("spark.sql.shuffle.partitions", 3)
            .config("spark.executor.extraClassPath", System.getProperty("java.class.path"))
            .config("spark.executor.extraJavaOptions", "--add-modules=jdk.incubator.vector")
            .getOrCreate();
    while (spark.sparkContext().statusTracker().getExecutorInfos().length < 3) {
      LockSupport.parkNanos(100_000_000);
    }
    return spark;
  }

  static Dataset<Row> dataset(SparkSession spark, Table table) {
    List<double[]> columns = table.columnNames().stream().map(table::numbers).toList();
    StructType schema =
        DataTypes.createStructType(
            table.columnNames().stream()
                .map(name -> DataTypes.createStructField(name, DataTypes.DoubleType, true))
                .toList());
    return spark.createDataFrame(
        IntStream.range(0, table.rowCount())
            .mapToObj(
                row -> RowFactory.create(columns.stream().map(column -> column[row]).toArray()))
            .toList(),
        schema);
  }
}
