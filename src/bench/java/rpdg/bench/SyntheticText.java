package rpdg.bench;

import java.util.SplittableRandom;
import java.util.TreeMap;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import rpdg.testing.PublicData;

/** Hashed word counts shaped like IMDB's, with labels from a sparse logistic model. */
public final class SyntheticText {
  /** As many as IMDB has. */
  public static final int ROWS = 50_000;

  private static final int WIDTH = 1 << 18;
  private static final int MEDIAN_LENGTH = 165;

  /** As in real text, frequency falls as 1 / rank up to about here, and then as its square. */
  private static final int COMMON_WORDS = 2500;

  private static final int TOPICS = 50;
  private static final int TOPIC_WORDS = 500;
  private static final double TOPICAL_SHARE = 0.15;

  /** Words of lower rank belong to no topic, and say nothing of the label. */
  private static final int STOP_WORDS = 50;

  private SyntheticText() {}

  /** Every count gives rows of its own, from one distribution. More rows bring more rare words. */
  public static Dataset<Row> draw(SparkSession spark, int count) {
    return Generated.rows(spark, count, PublicData.PARTITIONS, count, SyntheticText::document);
  }

  private static Row document(SplittableRandom random) {
    int[] topics = {random.nextInt(TOPICS), random.nextInt(TOPICS)};
    double length = MEDIAN_LENGTH * Math.exp(0.6 * random.nextGaussian());
    TreeMap<Integer, Double> counts = new TreeMap<>();
    double margin = 0;
    for (int i = 0; i < length; i++) {
      long rank =
          random.nextDouble() < TOPICAL_SHARE ? topical(random, topics[i % 2]) : any(random);
      SplittableRandom word = new SplittableRandom(rank);
      counts.merge(word.nextInt(WIDTH), 1.0, Double::sum);
      if (rank > STOP_WORDS && rank < 2 * COMMON_WORDS && word.nextInt(10) == 0) {
        margin += 1.5 * word.nextGaussian();
      }
    }
    return RowFactory.create(
        Generated.coin(random, margin),
        Vectors.sparse(
            WIDTH,
            counts.keySet().stream().mapToInt(Integer::intValue).toArray(),
            counts.values().stream().mapToDouble(Double::doubleValue).toArray()));
  }

  private static long any(SplittableRandom random) {
    return random.nextDouble() * (Math.log(COMMON_WORDS) + 1) < 1
        ? (long) (COMMON_WORDS / (1 - random.nextDouble()))
        : Generated.zipf(random, COMMON_WORDS);
  }

  private static long topical(SplittableRandom random, int topic) {
    int place = topic * TOPIC_WORDS + Generated.zipf(random, TOPIC_WORDS);
    return new SplittableRandom(-1 - place).nextInt(STOP_WORDS, 4 * COMMON_WORDS);
  }
}
