package rpdg.job.store;

import com.fasterxml.jackson.databind.util.RawValue;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.classification.LinearSVCModel;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.feature.CountVectorizerModel;
import org.apache.spark.ml.feature.IndexToString;
import org.apache.spark.ml.feature.Interaction;
import org.apache.spark.ml.feature.OneHotEncoderModel;
import org.apache.spark.ml.feature.SQLTransformer;
import org.apache.spark.ml.feature.StringIndexerModel;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.MatrixUDT;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.VectorUDT;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionModel;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.package$;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import rpdg.spark.storage.Storage;

/**
 * Saves a pipeline in MLlib's format from the driver. MLlib's own writer runs an SQL query for each
 * file, which takes longer than all the rest of a small job. It still writes for a stage or a
 * version of Spark that is not known here.
 */
public final class PipelineFiles {
  /** The file of a stage's class and Params. */
  public static final String METADATA = "metadata/part-00000";

  private static final String SPARK_VERSION = package$.MODULE$.SPARK_VERSION();
  private static final String KNOWN_VERSIONS = "(3\\.5|4\\.[0-3])\\..*";

  /** A column of a stage's data, with its value as Spark SQL holds it. */
  private record Datum(String name, DataType type, Object value) {
    static Datum of(String name, double value) {
      return new Datum(name, DataTypes.DoubleType, value);
    }

    static Datum of(String name, Vector value) {
      VectorUDT type = new VectorUDT();
      return new Datum(name, type, type.serialize(value));
    }

    static Datum of(String name, Matrix value) {
      MatrixUDT type = new MatrixUDT();
      return new Datum(name, type, type.serialize(value));
    }
  }

  private final Storage storage;

  public PipelineFiles(Storage storage) {
    this.storage = storage;
  }

  void save(PipelineModel pipeline, Path folder) throws IOException {
    if (!SPARK_VERSION.matches(KNOWN_VERSIONS)) {
      pipeline.write().save(folder.toString());
      return;
    }
    Transformer[] stages = pipeline.stages();
    List<String> uids = Arrays.stream(stages).map(Transformer::uid).toList();
    writeMetadata(pipeline, Map.of("stageUids", uids), Map.of(), folder);
    String name = "stages/%0" + Integer.toString(stages.length).length() + "d_%s";
    for (int i = 0; i < stages.length; i++) {
      save(stages[i], Storage.child(folder, String.format(Locale.ROOT, name, i, uids.get(i))));
    }
  }

  private void save(Transformer stage, Path folder) throws IOException {
    List<Datum> data = data(stage).orElse(null);
    if (data == null) {
      ((MLWritable) stage).save(folder.toString());
      return;
    }
    saveParams(stage, folder);
    if (!data.isEmpty()) {
      StructType schema = new StructType();
      for (Datum datum : data) {
        schema = schema.add(datum.name, datum.type);
      }
      new ParquetRows(
              schema, List.of(new GenericInternalRow(data.stream().map(Datum::value).toArray())))
          .write(storage, Storage.child(folder, "data/part-00000.parquet"));
      markDone(Storage.child(folder, "data"));
    }
  }

  /** Writes the metadata of a stage. */
  public void saveParams(Params stage, Path folder) throws IOException {
    Map<String, Object> set = new LinkedHashMap<>();
    Map<String, Object> defaults = new LinkedHashMap<>();
    for (Param<?> param : stage.params()) {
      note(stage, param, set, defaults);
    }
    writeMetadata(stage, set, defaults, folder);
  }

  private static <T> void note(
      Params stage, Param<T> param, Map<String, Object> set, Map<String, Object> defaults) {
    if (stage.isSet(param)) {
      set.put(param.name(), new RawValue(param.jsonEncode(stage.get(param).get())));
    }
    if (stage.hasDefault(param)) {
      defaults.put(param.name(), new RawValue(param.jsonEncode(stage.getDefault(param).get())));
    }
  }

  private void writeMetadata(
      Params stage, Map<String, Object> set, Map<String, Object> defaults, Path folder)
      throws IOException {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("class", stage.getClass().getName());
    json.put("timestamp", System.currentTimeMillis());
    json.put("sparkVersion", SPARK_VERSION);
    json.put("uid", stage.uid());
    json.put("paramMap", set);
    json.put("defaultParamMap", defaults);
    try (Writer out = storage.writer(Storage.child(folder, METADATA))) {
      out.write(Json.line(json) + "\n");
    }
    markDone(Storage.child(folder, "metadata"));
  }

  /** As Spark's writers do; a scheduler may wait for it. */
  private void markDone(Path folder) throws IOException {
    storage.writer(Storage.child(folder, "_SUCCESS")).close();
  }

  /** What a stage holds beside its Params; nothing at all for one that is not known. */
  private static Optional<List<Datum>> data(Transformer stage) {
    if (stage instanceof StringIndexerModel model) {
      DataType type = DataTypes.createArrayType(DataTypes.createArrayType(DataTypes.StringType));
      Object[] columns = Arrays.stream(model.labelsArray()).map(PipelineFiles::texts).toArray();
      return Optional.of(List.of(new Datum("labelsArray", type, new GenericArrayData(columns))));
    } else if (stage instanceof CountVectorizerModel model) {
      DataType type = DataTypes.createArrayType(DataTypes.StringType);
      return Optional.of(List.of(new Datum("vocabulary", type, texts(model.vocabulary()))));
    } else if (stage instanceof OneHotEncoderModel model) {
      DataType type = DataTypes.createArrayType(DataTypes.IntegerType, false);
      return Optional.of(
          List.of(new Datum("categorySizes", type, new GenericArrayData(model.categorySizes()))));
    } else if (stage instanceof LogisticRegressionModel model) {
      Matrix matrix = model.coefficientMatrix();
      return Optional.of(
          List.of(
              new Datum("numClasses", DataTypes.IntegerType, model.numClasses()),
              new Datum("numFeatures", DataTypes.IntegerType, model.numFeatures()),
              Datum.of("interceptVector", model.interceptVector()),
              Datum.of("coefficientMatrix", matrix),
              new Datum("isMultinomial", DataTypes.BooleanType, matrix.numRows() > 1)));
    } else if (stage instanceof LinearSVCModel model) {
      return Optional.of(
          List.of(
              Datum.of("coefficients", model.coefficients()),
              Datum.of("intercept", model.intercept())));
    } else if (stage instanceof LinearRegressionModel model) {
      return Optional.of(
          List.of(
              Datum.of("intercept", model.intercept()),
              Datum.of("coefficients", model.coefficients()),
              Datum.of("scale", model.scale())));
    } else if (stage instanceof GeneralizedLinearRegressionModel model) {
      return Optional.of(
          List.of(
              Datum.of("intercept", model.intercept()),
              Datum.of("coefficients", model.coefficients())));
    }
    boolean paramsAlone =
        stage instanceof SQLTransformer
            || stage instanceof VectorAssembler
            || stage instanceof Interaction
            || stage instanceof IndexToString;
    return paramsAlone ? Optional.of(List.of()) : Optional.empty();
  }

  private static GenericArrayData texts(String[] texts) {
    return new GenericArrayData(Arrays.stream(texts).map(UTF8String::fromString).toArray());
  }
}
