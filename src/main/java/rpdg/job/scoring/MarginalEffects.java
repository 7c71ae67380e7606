package rpdg.job.scoring;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.CellRow;
import rpdg.job.features.PlainCells;
import rpdg.job.features.PreparedData;
import rpdg.job.input.InputOptions;
import rpdg.job.input.OnePass;
import rpdg.job.input.SparkHandle;
import rpdg.job.input.SparkSources;
import rpdg.job.scoring.MeanResponse.Response;
import rpdg.problem.BadInputException;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.Link;
import rpdg.terms.Design;
import rpdg.terms.LevelTerm;
import rpdg.terms.cell.Variable;

/**
 * Average marginal effects: how the mean prediction for some rows changes with each column, through
 * all the terms that read it. Their errors follow by the delta method.
 */
public final class MarginalEffects {
  private static final String INPUT = "(DataFrame)";

  /** Each level costs one more encoding of every row. */
  private static final int MOST_LEVELS = 100;

  private static final StructType SCHEMA =
      new StructType()
          .add("column", DataTypes.StringType)
          .add("level", DataTypes.StringType)
          .add("baseline", DataTypes.StringType)
          .add("effect", DataTypes.DoubleType)
          .add("stdError", DataTypes.DoubleType)
          .add("lower", DataTypes.DoubleType)
          .add("upper", DataTypes.DoubleType);

  private MarginalEffects() {}

  /**
   * What is asked of one column.
   *
   * @param position among a row's plain cells
   * @param levels the baseline and then the others; none for a number
   */
  private record Question(String column, int position, List<String> levels)
      implements Serializable {
    int answers() {
      return levels.isEmpty() ? 1 : levels.size() - 1;
    }
  }

  /** A table with a row for each number, and for each level but the baselines. */
  public static Dataset<Row> of(
      TrainedModel model, @Nullable ModelCovariance covariance, Dataset<?> table) {
    if (model.coefficients().outputs() > 1 || model.loss().link() == Link.SIGN) {
      throw new BadInputException(
          "Marginal effects need a model of a number, or of the probability of one of two classes.");
    }
    SparkHandle spark = SparkHandle.of(table.sparkSession());
    SparkSources.lend(spark, INPUT, table);
    try (PreparedData data =
        PreparedData.forScoring(spark, INPUT, InputOptions.DEFAULT, model.preparation(), false)) {
      PlainCells plain = PlainCells.of(data, model.preparation().variables(false));
      JavaRDD<CellRow> rows =
          CellRow.of(data).map(row -> new CellRow(row.encoded(), plain.from(row.cells())));
      List<Question> questions = questions(model, plain.variables());
      Inquiry inquiry =
          new Inquiry(
              new MeanResponse(model, plain.variables()),
              questions,
              OnePass.sum(rows, plain.variables().size(), Ranges::of, Ranges::merge),
              covariance == null ? 0 : covariance.width() + 1);
      Answers answers =
          OnePass.sum(
              JoinedRows.of(model, rows, CellRow::encoded, CellRow::with),
              inquiry,
              Inquiry::answer,
              Answers::merge);
      return table.sparkSession().createDataFrame(answers.rows(questions, covariance), SCHEMA);
    } finally {
      spark.release();
    }
  }

  private static List<Question> questions(TrainedModel model, List<Variable> variables) {
    Design design = model.preparation().design();
    Map<Variable, List<String>> levels = new HashMap<>();
    for (int at = 0; at < design.whole().terms().size(); at++) {
      if (design.whole().terms().get(at) instanceof LevelTerm term
          && term.levels().size() <= MOST_LEVELS) {
        int start = design.whole().slice(at).start() - design.hidden();
        levels.put(term.variable(), fromBaseline(term, start, model.coefficients()));
      }
    }
    List<Question> questions = new ArrayList<>();
    for (Variable each : model.preparation().predictors()) {
      if (each.valued() || levels.containsKey(each)) {
        List<String> own = levels.getOrDefault(each, List.of());
        questions.add(new Question(each.column(), variables.indexOf(each), own));
      }
    }
    return questions;
  }

  /** The baseline is the most frequent of the levels whose coefficient is 0, or else of all. */
  private static List<String> fromBaseline(LevelTerm term, int start, Coefficients coefficients) {
    int baseline =
        IntStream.range(0, term.levels().size())
            .boxed()
            .max(
                Comparator.<Integer, Boolean>comparing(at -> coefficients.get(0, start + at) == 0)
                    .thenComparing(at -> term.shares().isEmpty() ? 0 : term.shares().get(at)))
            .orElseThrow();
    List<String> levels = new ArrayList<>(term.levels());
    levels.add(0, levels.remove(baseline));
    return levels;
  }

  /** The least and the greatest of each number. */
  private record Ranges(double[] least, double[] greatest) implements Serializable {
    static Ranges of(int width, Iterator<CellRow> rows) {
      Ranges ranges = new Ranges(new double[width], new double[width]);
      Arrays.fill(ranges.least, Double.POSITIVE_INFINITY);
      Arrays.fill(ranges.greatest, Double.NEGATIVE_INFINITY);
      while (rows.hasNext()) {
        @Nullable Object[] cells = rows.next().cells();
        for (int at = 0; at < width; at++) {
          if (cells[at] instanceof Double value) {
            ranges.add(at, value, value);
          }
        }
      }
      return ranges;
    }

    private void add(int at, double from, double to) {
      least[at] = Math.min(least[at], from);
      greatest[at] = Math.max(greatest[at], to);
    }

    void merge(Ranges other) {
      IntStream.range(0, least.length).forEach(at -> add(at, other.least[at], other.greatest[at]));
    }
  }

  /** Takes the length of a gradient, which is 0 where none is needed. */
  private record Inquiry(MeanResponse response, List<Question> questions, Ranges ranges, int length)
      implements Serializable {
    Answers answer(Iterator<CellRow> rows) {
      int count = questions.stream().mapToInt(Question::answers).sum();
      Answers sums = new Answers(new long[count], new double[count], new double[count][length]);
      while (rows.hasNext()) {
        CellRow row = rows.next();
        int answer = 0;
        for (Question question : questions) {
          int at = question.position;
          if (!question.levels.isEmpty()) {
            List<Response> all = response.byLevel(row, at, question.levels);
            for (int level = 1; level < all.size(); level++) {
              sums.add(answer + level - 1, all.get(level).minus(all.get(0)));
            }
          } else if (row.cells()[at] != null) {
            sums.add(answer, response.slope(row, at, ranges.least[at], ranges.greatest[at]));
          }
          answer += question.answers();
        }
      }
      return sums;
    }
  }

  /** For each effect, the sums over the rows that have it. */
  private record Answers(long[] counts, double[] effects, double[][] gradients)
      implements Serializable {
    void add(int answer, Response row) {
      counts[answer]++;
      effects[answer] += row.value();
      Combination gradient = row.gradient();
      for (int i = 0; gradients[answer].length > 0 && i < gradient.size(); i++) {
        gradients[answer][gradient.indices()[i]] += gradient.values()[i];
      }
    }

    void merge(Answers other) {
      for (int answer = 0; answer < counts.length; answer++) {
        counts[answer] += other.counts[answer];
        effects[answer] += other.effects[answer];
        for (int j = 0; j < gradients[answer].length; j++) {
          gradients[answer][j] += other.gradients[answer][j];
        }
      }
    }

    List<Row> rows(List<Question> questions, @Nullable ModelCovariance covariance) {
      double reach = covariance == null ? Double.NaN : covariance.reach(0.95);
      List<Row> rows = new ArrayList<>();
      for (Question question : questions) {
        for (int level = 1; level <= question.answers(); level++) {
          int answer = rows.size();
          double count = (double) counts[answer];
          Combination gradient = Combination.of(Vectors.dense(gradients[answer]));
          double effect = effects[answer] / count;
          double error =
              covariance != null && covariance.covers(gradient)
                  ? covariance.stdError(gradient) / count
                  : Double.NaN;
          boolean number = question.levels.isEmpty();
          rows.add(
              RowFactory.create(
                  question.column,
                  number ? null : question.levels.get(level),
                  number ? null : question.levels.get(0),
                  cell(effect),
                  cell(error),
                  cell(effect - reach * error),
                  cell(effect + reach * error)));
        }
      }
      return rows;
    }

    private static @Nullable Double cell(double value) {
      return Double.isNaN(value) ? null : value;
    }
  }
}
