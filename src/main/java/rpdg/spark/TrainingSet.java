package rpdg.spark;

import org.apache.spark.sql.Dataset;
import rpdg.data.DataSummary;
import rpdg.data.LinearFit;
import rpdg.problem.ModelSpec;
import rpdg.solver.Monitor;
import rpdg.solver.SolverOptions;

/** A DataFrame read once into cached row blocks, on which any number of models can be fitted. */
public final class TrainingSet implements AutoCloseable {
  /**
   * Reads and checks the rows; throws BadInputException for no rows, NaN, bad labels or weights.
   */
  public static TrainingSet read(Dataset<?> data, ReadOptions options) {
    throw new UnsupportedOperationException();
  }

  public DataSummary summary() {
    throw new UnsupportedOperationException();
  }

  /** Fits; multinomial results are centred as MLlib's are, constant columns are handled. */
  public LinearFit fit(ModelSpec model, SolverOptions options, Monitor monitor) {
    throw new UnsupportedOperationException();
  }

  /** The least {@code l1} of the model's penalty at which every penalised coefficient is 0. */
  public double zeroingL1(ModelSpec model, SolverOptions options) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void close() {}
}
