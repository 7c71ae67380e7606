package rpdg.job.scoring;

import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import rpdg.job.Json;
import rpdg.job.features.Preparation;
import rpdg.problem.BadInputException;
import rpdg.problem.Coefficients;
import rpdg.spark.storage.Storage;

/** All that predicting needs. It is stored as one JSON file, which opens without a Spark job. */
public record TrainedModel(
    int formatVersion,
    LossChoice loss,
    double regParam,
    Preparation preparation,
    Coefficients coefficients)
    implements Serializable {

  public static final String FILE = "scoring.json";

  public TrainedModel(
      LossChoice loss, double regParam, Preparation preparation, Coefficients coefficients) {
    this(Json.FORMAT_VERSION, loss, regParam, preparation, coefficients);
  }

  /** Opens the folder that {@code train} wrote, also when given the {@code model} inside it. */
  public static TrainedModel open(Storage storage, String folder) {
    Path path = storage.resolve(folder);
    try {
      boolean inner = path.getName().equals("model") && !holdsOne(storage, path);
      Path output = inner ? path.getParent() : path;
      if (!holdsOne(storage, output)) {
        throw new BadInputException(
            storage.fileSystem(path).exists(path)
                ? folder + " is not a folder that train wrote: it has no " + FILE + "."
                : "The model " + folder + " does not exist.");
      }
      TrainedModel model = Json.read(storage, Storage.child(output, FILE), TrainedModel.class);
      if (!model.whole()) {
        throw new BadInputException(folder + "/" + FILE + " is damaged: its parts do not fit.");
      }
      return model;
    } catch (IOException e) {
      throw new BadInputException("Cannot read the model " + folder + ": " + e.getMessage(), e);
    }
  }

  private static boolean holdsOne(Storage storage, Path folder) throws IOException {
    return storage.fileSystem(folder).exists(Storage.child(folder, FILE));
  }

  private boolean whole() {
    return coefficients.width() == preparation.width()
        && coefficients.values().length == coefficients.outputs()
        && Arrays.stream(coefficients.values())
            .allMatch(row -> row.length == coefficients.columns().length);
  }

  public void write(Storage storage, Path folder) throws IOException {
    Json.write(storage, Storage.child(folder, FILE), this);
  }

  boolean classifies() {
    return !preparation.label().classes().isEmpty();
  }

  /** One margin, or one for each of more than two classes. */
  double[] margins(Vector features, double offset) {
    int[] indices = features instanceof SparseVector sparse ? sparse.indices() : null;
    double[] values =
        features instanceof SparseVector sparse ? sparse.values() : features.toArray();
    int[] listed = coefficients.columns();
    double[] margins = new double[coefficients.outputs()];
    for (int i = 0; i < values.length; i++) {
      int column = indices == null ? i : indices[i];
      int at = listed.length == coefficients.width() ? column : Arrays.binarySearch(listed, column);
      for (int output = 0; at >= 0 && output < margins.length; output++) {
        margins[output] += coefficients.values()[output][at] * values[i];
      }
    }
    Arrays.setAll(margins, output -> margins[output] + coefficients.intercepts()[output] + offset);
    return margins;
  }

  /** The index of a class, or a number. */
  double prediction(double[] margins) {
    if (!classifies()) {
      return Double.isNaN(loss.logLinkPower()) ? margins[0] : Math.exp(margins[0]);
    }
    double[] scores = scores(margins);
    int best = 0;
    for (int k = 1; k < scores.length; k++) {
      best = scores[k] > scores[best] ? k : best;
    }
    return best;
  }

  /** The logarithm of each class's probability under the logistic loss. */
  double[] logProbabilities(double[] margins) {
    double[] scores = scores(margins);
    int best = (int) prediction(margins);
    double others = 0;
    for (int k = 0; k < scores.length; k++) {
      others += k == best ? 0 : Math.exp(scores[k] - scores[best]);
    }
    double logTotal = Math.log1p(others);
    return Arrays.stream(scores).map(score -> score - scores[best] - logTotal).toArray();
  }

  private static double[] scores(double[] margins) {
    return margins.length == 1 ? new double[] {0, margins[0]} : margins;
  }
}
