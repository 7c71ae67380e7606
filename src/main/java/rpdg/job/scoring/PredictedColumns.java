package rpdg.job.scoring;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import rpdg.problem.loss.Link;
import rpdg.problem.loss.LossChoice;
import rpdg.spark.Observation;

/** The columns that a model's prediction adds to a row. */
public final class PredictedColumns implements Serializable {
  private static final long serialVersionUID = 1;

  /** Who will read the columns. */
  public enum Audience {
    /** A file of text, where a class stays as it was written. */
    TEXT,
    /** A table, where classes that are whole numbers are given as numbers. */
    TABLE,
    /** MLlib's evaluators, which take numbers for classes, and their scores as a vector. */
    MLLIB
  }

  private final TrainedModel model;
  private final Audience audience;
  private final List<String> classes;
  private final boolean numbered;
  private final ResultColumns plain;
  private final List<ExtraColumns> extras;

  public PredictedColumns(TrainedModel model, Audience audience, List<ExtraColumns> extras) {
    this.extras = extras;
    this.model = model;
    this.audience = audience;
    classes = model.preparation().label().classes();
    numbered = audience != Audience.TEXT && ResultColumns.of(model).numbered();
    plain = new ResultColumns(model.loss(), classes, numbered);
  }

  /** Their names differ in more than case, as Spark requires. Takes the name of the first. */
  StructType fields(String prediction) {
    Link link = model.loss().link();
    Map<String, DataType> types = new LinkedHashMap<>();
    if (!link.classifies()) {
      types.put(prediction, DataTypes.DoubleType);
    } else if (audience == Audience.MLLIB) {
      types.put(prediction, DataTypes.DoubleType);
      types.put("predictedLabel", DataTypes.StringType);
      types.put("rawPrediction", SQLDataTypes.VectorType());
      if (link == Link.LOGIT) {
        types.put("probability", SQLDataTypes.VectorType());
      }
    } else {
      plain.names(prediction).forEach(name -> types.put(name, DataTypes.DoubleType));
      types.put(prediction, numbered ? DataTypes.LongType : DataTypes.StringType);
    }
    Set<String> taken = new HashSet<>();
    Stream<Map.Entry<String, DataType>> further =
        extras.stream()
            .flatMap(extra -> extra.names().stream())
            .map(name -> Map.entry(name, DataTypes.DoubleType));
    return new StructType(
        Stream.concat(types.entrySet().stream(), further)
            .map(
                e ->
                    DataTypes.createStructField(
                        ResultColumns.unique(e.getKey(), "", "_", taken), e.getValue(), true))
            .toArray(StructField[]::new));
  }

  /** Appends the cells of those fields. */
  void addCells(Observation row, List<@Nullable Object> cells) {
    double[] margins = model.margins(row);
    addPrediction(margins, cells);
    for (ExtraColumns extra : extras) {
      for (double value : extra.values(row, margins)) {
        cells.add(Double.isNaN(value) ? null : value);
      }
    }
  }

  private void addPrediction(double[] margins, List<@Nullable Object> cells) {
    LossChoice loss = model.loss();
    if (audience != Audience.MLLIB || !loss.link().classifies()) {
      cells.addAll(plain.cells(margins));
      return;
    }
    double prediction = loss.predict(margins);
    cells.add(code(prediction));
    cells.add(classes.get((int) prediction));
    cells.add(
        Vectors.dense(margins.length == 1 ? new double[] {-margins[0], margins[0]} : margins));
    if (loss.link() == Link.LOGIT) {
      cells.add(
          Vectors.dense(Arrays.stream(loss.logProbabilities(margins)).map(Math::exp).toArray()));
    }
  }

  /** What stands for a label in MLlib. A class has its own number if all do, or its position. */
  double code(double label) {
    return numbered && !classes.isEmpty() ? Long.parseLong(classes.get((int) label)) : label;
  }

  /** The input's names, with a prefix for any that an added column has. */
  static List<String> besides(List<String> input, StructType added) {
    Set<String> taken = new HashSet<>();
    Stream.of(added.fieldNames()).forEach(name -> taken.add(name.toLowerCase(Locale.ROOT)));
    return input.stream().map(name -> ResultColumns.unique(name, "input_", "", taken)).toList();
  }
}
