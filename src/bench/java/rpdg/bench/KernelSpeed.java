package rpdg.bench;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import rpdg.data.block.Block;
import rpdg.data.sweep.GradientSweep;
import rpdg.linalg.Kernels;
import rpdg.linalg.PlainKernels;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Logistic;
import rpdg.problem.loss.Squared;
import rpdg.testing.MemoryData;

/**
 * The kernels on all cores at once, beside the memory's bandwidth. An operation is a byte of
 * features for the stream and the dense passes, a non-zero for the sparse pass, and a multiply-add
 * for the Gram kernels, so that a score reads as billions a second.
 */
@Fork(
    value = 1,
    jvmArgsAppend = {"-Xms3g", "-Xmx3g"})
@Threads(Threads.MAX)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 10, time = 1)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class KernelSpeed {
  private static final Kernels BEST = Kernels.BEST;
  static final int VALUES = 39_200_000;
  private static final int CACHED_VALUES = 56_000;
  private static final int HEAD = 784;
  private static final int PANEL = 96;
  static final int SPARSE_ROWS = 500_000;
  static final int FIELDS = 20;

  public static void main(String[] none) throws RunnerException {
    new Runner(new OptionsBuilder().include(KernelSpeed.class.getName()).build()).run();
  }

  /** One core's rows. */
  public abstract static class Data {
    final SplittableRandom random = new SplittableRandom(1);
    private List<Block> blocks;
    private double[] model;

    public abstract void make();

    void hold(MemoryData data) {
      blocks = data.blocks(0);
      model = random.doubles(data.table().columns().length + 1, -0.01, 0.01).toArray();
    }

    void holdDense(int values, int width, DoubleSupplier value) {
      double[] row = new double[width];
      hold(
          new MemoryData(
              values / width,
              1,
              Labels.BINARY,
              true,
              (reader, i) -> {
                Arrays.setAll(row, j -> value.getAsDouble());
                reader.addDense(row, width, random.nextInt(2), 1, 0);
              }));
    }

    double[] sweep(Family family) {
      return new GradientSweep(family, model).run(0, blocks);
    }
  }

  @State(Scope.Thread)
  public static class Doubles extends Data {
    @Setup
    @Override
    public void make() {
      holdDense(VALUES, 100, random::nextDouble);
    }
  }

  /** So few rows that they stay in a core's own cache, and arithmetic is all that is left. */
  @State(Scope.Thread)
  public static class Cached extends Data {
    @Setup
    @Override
    public void make() {
      holdDense(CACHED_VALUES, 100, random::nextDouble);
    }
  }

  @State(Scope.Thread)
  public static class Bytes extends Data {
    @Setup
    @Override
    public void make() {
      holdDense(VALUES, HEAD, () -> random.nextInt(256));
    }
  }

  @State(Scope.Thread)
  public static class OneHot extends Data {
    @Setup
    @Override
    public void make() {
      int[] columns = new int[FIELDS];
      double[] ones = new double[FIELDS];
      Arrays.fill(ones, 1);
      hold(
          new MemoryData(
              SPARSE_ROWS,
              1,
              Labels.BINARY,
              true,
              (reader, i) -> {
                Arrays.setAll(
                    columns, f -> 10_000 * f + (int) Math.pow(10_000, random.nextDouble()));
                reader.addSparse(columns, ones, FIELDS, 10_000 * FIELDS, random.nextInt(2), 1, 0);
              }));
    }
  }

  @State(Scope.Thread)
  public static class Flat {
    final double[] values = new SplittableRandom(1).doubles(VALUES).toArray();
    final double[] small = new double[2000];
    final int stride = Kernels.stride(HEAD);
    final double[] gram = new double[HEAD * stride];
  }

  /** One long array, read with next to no arithmetic. */
  @Benchmark
  @OperationsPerInvocation(8 * VALUES)
  public double stream(Flat flat) {
    double sum = 0;
    for (int at = 0; at < VALUES; at += flat.small.length) {
      sum += BEST.dot(flat.values, at, flat.small, 0, flat.small.length);
    }
    return sum;
  }

  /** The same at four places at once. The faster of the two is the bandwidth. */
  @Benchmark
  @OperationsPerInvocation(8 * VALUES)
  public double[] streamFour(Flat flat) {
    int width = flat.small.length;
    double[] sums = new double[VALUES / width];
    double[] scratch = new double[Kernels.SCRATCH];
    BEST.multiply(flat.values, 0, sums.length, width, flat.small, 0, sums, 0, scratch);
    return sums;
  }

  @Benchmark
  @OperationsPerInvocation(8 * VALUES)
  public double[] doublesSquared(Doubles data) {
    return data.sweep(Family.of(new Squared()));
  }

  @Benchmark
  @OperationsPerInvocation(8 * VALUES)
  public double[] doublesLogistic(Doubles data) {
    return data.sweep(Family.of(new Logistic()));
  }

  @Benchmark
  @OperationsPerInvocation(8 * CACHED_VALUES)
  public double[] cachedLogistic(Cached data) {
    return data.sweep(Family.of(new Logistic()));
  }

  @Benchmark
  @OperationsPerInvocation(VALUES)
  public double[] bytesLogistic(Bytes data) {
    return data.sweep(Family.of(new Logistic()));
  }

  @Benchmark
  @OperationsPerInvocation(SPARSE_ROWS * FIELDS)
  public double[] oneHotLogistic(OneHot data) {
    return data.sweep(Family.of(new Logistic()));
  }

  @Benchmark
  @OperationsPerInvocation(PANEL * HEAD * HEAD / 2)
  public void gram(Flat flat) {
    BEST.gram(flat.values, PANEL, 0, HEAD, flat.stride, flat.gram);
  }

  @Benchmark
  @OperationsPerInvocation(PANEL * HEAD * HEAD / 2)
  public void gramPlain(Flat flat) {
    new PlainKernels().gram(flat.values, PANEL, 0, HEAD, flat.stride, flat.gram);
  }
}
