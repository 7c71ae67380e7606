package rpdg.solver.paper;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import rpdg.linalg.Vectors;
import rpdg.problem.Components;
import rpdg.problem.geometry.Geometry;
import rpdg.solver.SolverOptions.Sampling;

/**
 * Counts the component gradients that each method needs on one ridge regression, split m ways. The
 * columns' scales fall geometrically, so the condition number is real. All constants are exact.
 */
public final class SavingExperiment {
  private static final int ROWS = 32_768;
  private static final int COLUMNS = 12;

  /** A run ends when its squared distance to the solution has shrunk by this factor. */
  private static final double TARGET = 1e-6;

  private final double mu;
  private final double[][] rows = new double[ROWS][];
  private final RealMatrix hessian;

  /** The gradient at 0. */
  private final double[] slope;

  private final double[] solution;

  public SavingExperiment(double mu) {
    this.mu = mu;
    Random random = new Random(1);
    Arrays.setAll(
        rows,
        i ->
            IntStream.range(0, COLUMNS)
                .mapToDouble(j -> (random.nextBoolean() ? 1 : -1) * Math.pow(mu, 0.06 * j))
                .toArray());
    hessian = gram(0, ROWS);
    slope = hessian.operate(random.doubles(COLUMNS, 1, 2).toArray());
    RealMatrix ridge = MatrixUtils.createRealIdentityMatrix(COLUMNS).scalarMultiply(mu);
    RealMatrix inverse = new LUDecomposition(hessian.add(ridge)).getSolver().getInverse();
    solution = Vectors.times(-1, inverse.operate(slope));
  }

  /** PDG's iterates do not depend on the split, and each iteration takes m gradients. */
  public double pdgGradients(int m) {
    return (double) m
        * iterations(new RealMatrix[] {hessian}, StepRule.theorem1a(norm(hessian), mu), 0);
  }

  /** The mean over seeds, with the m gradients of the start. */
  public double rpdgGradients(int m, int seeds) {
    RealMatrix[] parts = new RealMatrix[m];
    Arrays.setAll(parts, i -> gram(i * ROWS / m, (i + 1) * ROWS / m));
    double[] constants = Arrays.stream(parts).mapToDouble(SavingExperiment::norm).toArray();
    StepRule rule = StepRule.corollary(Sampling.UNIFORM, new Smoothness(constants), mu);
    return IntStream.range(0, seeds)
        .mapToLong(seed -> m + iterations(parts, rule, seed) - 1)
        .average()
        .orElseThrow();
  }

  private long iterations(RealMatrix[] parts, StepRule rule, long seed) {
    Components f =
        new Components() {
          @Override
          public int count() {
            return parts.length;
          }

          @Override
          public Evaluation evaluate(double[] x) {
            double[] gradient = Vectors.plus(slope, 1, hessian.operate(x));
            return new Evaluation(Vectors.dot(Vectors.plus(gradient, 1, slope), x) / 2, gradient);
          }

          @Override
          public double[] gradientChange(int i, double[] from, double[] to) {
            return parts[i].operate(Vectors.plus(to, -1, from));
          }
        };
    Geometry space = Geometry.space(COLUMNS);
    double[] start = new double[COLUMNS];
    PaperRun run =
        new PaperRun(f, new SimplePart(space, mu).prox(0, start), rule, seed, start, slope);
    double near = TARGET * space.distance(start, solution);
    while (space.distance(run.last(), solution) > near) {
      if (rule.distanceBound().applyAsDouble(run.iterations()) < TARGET * TARGET) {
        throw new AssertionError(rule.name() + " is far behind its bound");
      }
      run.step();
    }
    return run.iterations();
  }

  private RealMatrix gram(int from, int to) {
    RealMatrix block = MatrixUtils.createRealMatrix(Arrays.copyOfRange(rows, from, to));
    return block.transpose().multiply(block).scalarMultiply(1.0 / ROWS);
  }

  private static double norm(RealMatrix gram) {
    return new EigenDecomposition(gram).getRealEigenvalue(0);
  }
}
