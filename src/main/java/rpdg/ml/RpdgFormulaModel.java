package rpdg.ml;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SizeEstimator;
import org.jspecify.annotations.Nullable;
import rpdg.Internal;
import rpdg.job.scoring.ExtraColumns;
import rpdg.job.scoring.LazyPredictions;
import rpdg.job.scoring.MarginalEffects;
import rpdg.job.scoring.PredictedColumns.Audience;
import rpdg.job.scoring.TrainedModel;
import rpdg.job.store.EntityFiles;
import rpdg.job.store.Json;
import rpdg.job.store.RunFiles;
import rpdg.ml.compat.ParamFactory;
import rpdg.option.ColumnEntries;
import rpdg.option.FormulaEntries;
import rpdg.problem.BadInputException;
import rpdg.problem.Coefficients;
import rpdg.terms.Design;
import rpdg.terms.cell.Words;

/**
 * A model that predicts from raw columns, with all that train writes about it. Saving it writes
 * those files, and loading reads any output of train or the current version of a registry.
 */
public final class RpdgFormulaModel extends Model<RpdgFormulaModel> implements MLWritable {
  private static final long serialVersionUID = 1;

  private final String uid;
  private final @Nullable TrainedModel model;
  private final transient @Nullable RunFiles files;

  /** Spark Connect's ServiceLoader requires this constructor. */
  @Internal
  public RpdgFormulaModel() {
    this("", null, null);
  }

  RpdgFormulaModel(String uid, @Nullable TrainedModel model, @Nullable RunFiles files) {
    this.uid = uid;
    this.model = model;
    this.files = files;
    setDefault(predictionCol(), "prediction");
    setDefault(connectRequest(), "");
  }

  public static MLReader<RpdgFormulaModel> read() {
    return new RpdgFormulaReader();
  }

  public static RpdgFormulaModel load(String path) {
    return read().load(path);
  }

  @Override
  public MLWriter write() {
    return new RpdgFormulaWriter(this);
  }

  /** The table with the columns that the command predict adds. */
  public Dataset<Row> predict(Dataset<?> data) {
    return predict(data, null, false);
  }

  /**
   * The same with {@code lower} and {@code upper}, the limits of the mean at a level such as 0.95.
   * The fit must have had standard errors.
   */
  public Dataset<Row> predict(Dataset<?> data, double level) {
    return predict(data, level, false);
  }

  private Dataset<Row> predict(Dataset<?> data, @Nullable Double level, boolean explain) {
    List<ExtraColumns> extras =
        ExtraColumns.of(trained(), level, () -> files().covariance(trained()), explain);
    return predictions(extras, Audience.TABLE, data.schema()).addTo(data);
  }

  /**
   * As {@link #predict(Dataset)}, with {@code contribution_base} and a {@code contribution_TERM}
   * for each term, which sum to the margin.
   */
  public Dataset<Row> explain(Dataset<?> data) {
    return predict(data, null, true);
  }

  /** The same with the limits of {@link #predict(Dataset, double)}. */
  public Dataset<Row> explain(Dataset<?> data, double level) {
    return predict(data, level, true);
  }

  /**
   * How the mean prediction for a table's rows changes with each number, and between each level and
   * its baseline. It reads the table at once. The columns are {@code column}, {@code level}, {@code
   * baseline}, {@code effect}, {@code stdError}, {@code lower} and {@code upper}, the last three
   * empty without standard errors.
   */
  public Dataset<Row> marginalEffects(Dataset<?> data) {
    return MarginalEffects.of(trained(), files().covariance(trained()).orElse(null), data);
  }

  /** The random and absorbed effects, as in the output's {@code entities/}. */
  public Dataset<Row> entities(SparkSession session) {
    return EntityFiles.table(session, trained());
  }

  /**
   * The table with the columns that MLlib's evaluators take: {@code prediction} as a number, and
   * {@code label} if the table has the label. For classes it also adds {@code predictedLabel},
   * {@code rawPrediction} and {@code probability}.
   */
  @Override
  public Dataset<Row> transform(Dataset<?> data) {
    String request = getOrDefault(connectRequest());
    String[] words = request.split(" ", 2);
    return switch (words[0]) {
      case "" -> predictions(List.of(), Audience.MLLIB, data.schema()).addTo(data);
      case "predict", "explain" ->
          predict(
              data, words.length > 1 ? Double.valueOf(words[1]) : null, words[0].equals("explain"));
      case "marginalEffects" -> marginalEffects(data);
      case "entities" -> entities(data.sparkSession());
      default ->
          data.sparkSession()
              .createDataFrame(
                  file(request).stream().map(RowFactory::create).toList(),
                  new StructType().add("text", DataTypes.StringType));
    };
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return predictions(List.of(), Audience.MLLIB, schema).schema();
  }

  private LazyPredictions predictions(
      List<ExtraColumns> extras, Audience audience, StructType input) {
    return new LazyPredictions(trained(), extras, getOrDefault(predictionCol()), audience, input);
  }

  /** The keys of summary.json, such as {@code objective}, {@code gap} and {@code converged}. */
  public Map<String, Object> summary() {
    return Json.map(file("summary.json").orElseThrow());
  }

  /** A text file of the output, such as inference.csv or report.html; empty if it has none. */
  public Optional<String> file(String name) {
    return files().text(name);
  }

  /**
   * The coefficients of a feature, or of {@code (intercept)}. There is one, or one for each of more
   * than two classes.
   */
  public double[] coefficients(String feature) {
    Coefficients all = trained().coefficients();
    if (feature.equals("(intercept)")) {
      return all.intercepts().clone();
    }
    Design design = trained().preparation().design();
    int at =
        IntStream.range(0, design.width())
            .filter(index -> design.feature(index).equals(feature))
            .findFirst()
            .orElseThrow(
                () -> new BadInputException("No feature is named " + Words.quote(feature)));
    return IntStream.range(0, all.outputs()).mapToDouble(output -> all.get(output, at)).toArray();
  }

  public Param<String> predictionCol() {
    return ParamFactory.text(this, ColumnEntries.PREDICTION_COL);
  }

  public RpdgFormulaModel setPredictionCol(String value) {
    set(predictionCol(), value);
    return this;
  }

  /**
   * Spark Connect calls only a fixed list of a model's methods. So its client has {@link
   * #transform} stand for another, by its name and any level, or for {@link #file}, by a file's
   * name.
   */
  @Internal
  public Param<String> connectRequest() {
    return ParamFactory.text(this, FormulaEntries.CONNECT_REQUEST);
  }

  /** What a Connect server counts against its cache. Its own estimate would count the session. */
  @Internal
  @SuppressWarnings("MissingOverride") // Earlier versions of Spark lack it.
  public long estimatedSize() {
    return SizeEstimator.estimate(trained());
  }

  @Override
  public RpdgFormulaModel copy(ParamMap extra) {
    return copyValues(new RpdgFormulaModel(uid, model, files), extra).setParent(parent());
  }

  @Override
  public String uid() {
    return uid;
  }

  private TrainedModel trained() {
    return Objects.requireNonNull(model, "The model was neither fitted nor loaded");
  }

  RunFiles files() {
    return Objects.requireNonNull(files, "A model that was serialised can only predict");
  }
}
