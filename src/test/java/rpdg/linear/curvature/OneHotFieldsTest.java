package rpdg.linear.curvature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.linear.model.Coordinates;
import rpdg.linear.model.LinearSum;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Logistic;
import rpdg.problem.penalty.ElasticNet;
import rpdg.testing.MemoryData;
import rpdg.testing.Rows;
import rpdg.testing.Specs;

class OneHotFieldsTest {
  /**
   * Columns 0 and 1 are flags and 2 is a number. Then come a whole category (3 to 22), one that
   * lacks a level with a fifth of the rows (23 to 26), and one that lacks a rare level (27 to 36).
   */
  private static LinearSum table() {
    Random random = new Random(1);
    double[][] x = new double[4000][37];
    for (int i = 0; i < x.length; i++) {
      x[i][0] = random.nextInt(2);
      x[i][1] = random.nextInt(2);
      x[i][2] = random.nextDouble();
      x[i][3 + random.nextInt(20)] = 1;
      x[i][23 + random.nextInt(4)] = random.nextInt(5) == 0 ? 0 : 1;
      x[i][27 + random.nextInt(10)] = i % 500 == 0 ? 0 : 1;
    }
    double[] labels = random.ints(x.length, 0, 2).asDoubleStream().toArray();
    MemoryData data = Rows.of(x, labels).inMemory(2, Labels.BINARY, true);
    return new LinearSum(
        new Coordinates(data.table(), Specs.model(new Logistic(), 0.1, 0)), data, 1);
  }

  private static List<Integer> columns(LinearSum sum, OneHotFields.Field field) {
    int[] columns = sum.coordinates().columns().columns();
    return Arrays.stream(field.indices()).mapToObj(j -> columns[j - 1]).toList();
  }

  @Test
  void theCategoriesThatCoverNearlyEveryRowAreFound() {
    LinearSum sum = table();

    List<OneHotFields.Field> fields = OneHotFields.find(sum, 1).fields();

    assertThat(fields.stream().map(field -> columns(sum, field)))
        .containsExactly(
            IntStream.range(3, 23).boxed().toList(), IntStream.range(27, 37).boxed().toList());
    // One row in 500, and one for the 2,000 that were read.
    assertThat(fields.get(1).outside()).isCloseTo(1 / 500.0 + 1 / 2000.0, within(1e-12));
    assertThat(OneHotFields.find(sum, 38).fields()).as("within the block").isEmpty();
  }

  /** The reference is a search over a grid. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9})
  void aShiftIsTheLeastOfItsModel(int seed) {
    Random random = new Random(seed);
    int[] indices = IntStream.range(0, 9).toArray();
    double[] x = random.doubles(9, -1, 3).map(v -> v < -0.5 ? 0 : v).toArray();
    ElasticNet net = ElasticNet.blank(9, 0);
    Arrays.setAll(net.l1(), j -> seed % 3 == 0 ? 0 : random.nextDouble());
    Arrays.setAll(net.ridge().weights(), j -> seed % 3 == 1 ? 0 : random.nextDouble());
    double slope = random.nextDouble(-1, 1);
    DoubleUnaryOperator model =
        c -> slope * c + 0.05 * c * c + net.value(Arrays.stream(x).map(v -> v + c).toArray());

    double shift = FieldShifts.least(net, indices, x, slope, 0.1);

    assertThat(model.applyAsDouble(shift))
        .isLessThanOrEqualTo(
            IntStream.range(-5000, 5000)
                    .mapToDouble(i -> model.applyAsDouble(i / 1000.0))
                    .min()
                    .orElseThrow()
                + 1e-12);
  }
}
