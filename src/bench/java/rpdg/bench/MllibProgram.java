package rpdg.bench;

import java.io.IOException;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.evaluation.BinaryClassificationEvaluator;
import org.apache.spark.ml.feature.RFormula;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** What a user of MLlib would write in place of {@code rpdg train}: INPUT REG_PARAM OUTPUT. */
public final class MllibProgram {
  private MllibProgram() {}

  public static void main(String[] args) throws IOException {
    SparkSession spark = SparkSession.builder().getOrCreate();
    Dataset<Row> table =
        args[0].endsWith(".parquet")
            ? spark.read().parquet(args[0])
            : spark.read().option("header", true).option("inferSchema", true).csv(args[0]);
    PipelineStage[] stages = {
      new RFormula().setFormula("churned ~ ."),
      new LogisticRegression().setRegParam(Double.parseDouble(args[1]))
    };
    PipelineModel model = new Pipeline().setStages(stages).fit(table);
    double auc = new BinaryClassificationEvaluator().evaluate(model.transform(table));
    System.out.println("AUC " + auc);
    model.write().overwrite().save(args[2]);
    spark.stop();
  }
}
