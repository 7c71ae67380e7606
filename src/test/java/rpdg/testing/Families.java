package rpdg.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import rpdg.problem.glm.MeanLink;
import rpdg.problem.glm.PowerLink;
import rpdg.problem.loss.LossChoice;

/** What R makes of tests-data/families.csv under each family and link; see families.R there. */
public final class Families {
  private static final List<String> COLUMNS = List.of(lines("families.csv").get(0).split(",", -1));

  private Families() {}

  /**
   * One fit by R.
   *
   * @param link MLlib's name or, for Tweedie, the link's power
   * @param shape Tweedie's power, or theta
   * @param setting plain; weighted, with offsets too; or no-intercept, with a column near 1 instead
   * @param coefficients of the intercept or that column, and of a, b and c
   */
  public record ByR(
      String family,
      String link,
      double shape,
      String label,
      String setting,
      double deviance,
      double theta,
      double[] coefficients) {
    public boolean intercept() {
      return !setting.equals("no-intercept");
    }

    public LossChoice loss() {
      return new LossChoice(
          family.equals("gaussian") ? "squared" : family,
          shape,
          family.equals("tweedie")
              ? new PowerLink(Double.parseDouble(link))
              : MeanLink.named(link));
    }

    public Rows rows() {
      Rows all = Rows.csv("families.csv", COLUMNS.indexOf(label));
      List<String> names = COLUMNS.stream().filter(name -> !name.equals(label)).toList();
      List<String> features = List.of("near1", "a", "b", "c").subList(intercept() ? 1 : 0, 4);
      double[][] x =
          Arrays.stream(all.x())
              .map(row -> features.stream().mapToDouble(name -> row[names.indexOf(name)]).toArray())
              .toArray(double[][]::new);
      return setting.equals("plain")
          ? Rows.of(x, all.y())
          : new Rows(
              x,
              all.y(),
              column(all, names.indexOf("trials")),
              column(all, names.indexOf("offset")));
    }

    @Override
    public String toString() {
      return String.join(" ", family, String.valueOf(shape), link, label, setting);
    }
  }

  public static Stream<ByR> all() {
    return lines("families-expected.csv").stream()
        .skip(1)
        .map(line -> line.split(",", -1))
        .map(
            cells ->
                new ByR(
                    cells[0],
                    cells[1],
                    cells[2].isEmpty() ? 0 : Double.parseDouble(cells[2]),
                    cells[3],
                    cells[4],
                    Double.parseDouble(cells[5]),
                    Double.parseDouble(cells[6]),
                    Arrays.stream(cells, 7, 11).mapToDouble(Double::parseDouble).toArray()));
  }

  private static double[] column(Rows rows, int j) {
    return Arrays.stream(rows.x()).mapToDouble(row -> row[j]).toArray();
  }

  private static List<String> lines(String name) {
    try {
      return Files.readAllLines(Path.of("tests-data", name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
