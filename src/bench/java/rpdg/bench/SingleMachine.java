package rpdg.bench;

import de.bwaldvogel.liblinear.Feature;
import de.bwaldvogel.liblinear.FeatureNode;
import de.bwaldvogel.liblinear.Linear;
import de.bwaldvogel.liblinear.Parameter;
import de.bwaldvogel.liblinear.Problem;
import de.bwaldvogel.liblinear.SolverType;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import rpdg.bench.Harness.Timed;
import rpdg.problem.Coefficients;

/** liblinear-java on one core, from rows that are already in its own arrays and scaled. */
final class SingleMachine {
  /** It holds an object for every non-zero. */
  private static final double MOST_NON_ZEROS = 5e7;

  /** Its tolerance is not tightened further once a run takes this many seconds. */
  private static final double PATIENCE = 5;

  record Result(double seconds, double error) {}

  private SingleMachine() {}

  /** Its hinge and multinomial models are other problems, so only binary logistic is compared. */
  static Optional<Result> run(
      Workload workload, Dataset<Row> data, Scorer scorer, Coefficients like, double optimum) {
    if (workload.loss() != Workload.LossKind.LOGISTIC
        || like.outputs() > 1
        || scorer.nonZeros() > MOST_NON_ZEROS) {
      return Optional.empty();
    }
    Linear.disableDebugOutput();
    Problem problem = problem(data.select("label", "features").collectAsList(), scorer.scales());
    for (double tolerance = 1e-2; ; tolerance /= 10) {
      SolverType solver = workload.l1Share() > 0 ? SolverType.L1R_LR : SolverType.L2R_LR;
      Parameter parameter = new Parameter(solver, 1 / (workload.regParam() * problem.l), tolerance);
      parameter.setRegularizeBias(false);
      Timed<Coefficients> run = Harness.once(() -> fit(problem, parameter, scorer.scales()));
      double error = scorer.objective(run.result()) / optimum - 1;
      if (error <= workload.accuracy() || run.seconds() > PATIENCE || tolerance < 1e-10) {
        return Optional.of(new Result(run.seconds(), error));
      }
    }
  }

  private static Problem problem(List<Row> rows, double[] scales) {
    Problem problem = new Problem();
    problem.l = rows.size();
    problem.n = scales.length + 1;
    problem.bias = 1;
    problem.y = rows.stream().mapToDouble(row -> 2 * row.getDouble(0) - 1).toArray();
    problem.x = rows.stream().map(row -> nodes(row.getAs(1), scales)).toArray(Feature[][]::new);
    return problem;
  }

  private static Feature[] nodes(Vector row, double[] scales) {
    SparseVector sparse = row.toSparse();
    Feature[] nodes = new Feature[sparse.indices().length + 1];
    for (int e = 0; e < nodes.length - 1; e++) {
      int j = sparse.indices()[e];
      nodes[e] = new FeatureNode(j + 1, sparse.values()[e] / scales[j]);
    }
    nodes[nodes.length - 1] = new FeatureNode(scales.length + 1, 1);
    return nodes;
  }

  private static Coefficients fit(Problem problem, Parameter parameter, double[] scales) {
    de.bwaldvogel.liblinear.Model model = Linear.train(problem, parameter);
    double sign = model.getLabels()[0];
    double[] weights = model.getFeatureWeights();
    double[] slopes = new double[scales.length];
    Arrays.setAll(slopes, j -> scales[j] > 0 ? sign * weights[j] / scales[j] : 0);
    return new Coefficients(
        scales.length,
        IntStream.range(0, scales.length).toArray(),
        new double[][] {slopes},
        new double[] {sign * weights[scales.length]},
        1);
  }
}
