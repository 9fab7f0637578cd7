package dev.spillover.internal.cluster;

import dev.spillover.Model;
import dev.spillover.io.Reports;
import dev.spillover.io.WeightsFiles;
import dev.spillover.spark.OnSpark;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Fits a dynamic panel on Spark. The arguments are a CSV file that simulate wrote, its weights, and
 * a formula.
 */
public final class Example {
  private Example() {}

  public static void main(String[] args) throws IOException {
    try (SparkSession spark = SparkSession.builder().appName("spillover").getOrCreate()) {
      System.out.print(summary(spark, args[0], Path.of(args[1]), args[2]));
    }
  }

  public static String summary(SparkSession spark, String data, Path weights, String formula) {
    Dataset<Row> rows = spark.read().option("header", true).option("inferSchema", true).csv(data);
    Model model = Model.sar(formula).panel("id", "period").dynamic();
    return Reports.text(OnSpark.fit(rows, model, WeightsFiles.read(weights).rowNormalized()));
  }
}
