package rpdg.job.gate;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.SparseVector;
import rpdg.job.features.Preparation;
import rpdg.job.gate.ValueFigures.CentralMoments;
import rpdg.job.input.OnePass;
import rpdg.spark.Observation;
import rpdg.terms.Design;
import rpdg.terms.Design.Slice;

/**
 * What some rows look like to a model. It holds no row.
 *
 * @param classShares empty where the label is a number
 * @param features by their index in the model
 */
public record RowFigures(
    long rows,
    ValueFigures label,
    double[] classShares,
    SortedMap<Integer, ValueFigures> features) {
  /** A term that would take the features past this, as words or customers do, is not followed. */
  private static final int MOST_FEATURES = 20_000;

  /** Reads rows of this preparation once. */
  static RowFigures of(Preparation preparation, JavaRDD<Observation> rows) {
    return of(preparation, followed(preparation.design()), rows);
  }

  /** The same figures as these, of other rows of the same preparation. */
  RowFigures again(Preparation preparation, JavaRDD<Observation> others) {
    return of(preparation, features.keySet().stream().mapToInt(at -> at).toArray(), others);
  }

  private static RowFigures of(Preparation preparation, int[] followed, JavaRDD<Observation> rows) {
    int classes = preparation.label().classes().size();
    Totals all =
        OnePass.sum(
            rows, followed, (indices, some) -> new Totals(indices, classes, some), Totals::merge);
    SortedMap<Integer, ValueFigures> features = new TreeMap<>();
    for (int i = 0; i < followed.length; i++) {
      features.put(followed[i], all.features[i].over(all.rows));
    }
    double[] shares = Arrays.stream(all.classes).mapToDouble(n -> (double) n / all.rows).toArray();
    return new RowFigures(all.rows, all.label.over(all.rows), shares, features);
  }

  /** The features of the narrowest terms. Products of other terms say nothing new. */
  private static int[] followed(Design design) {
    List<Slice> narrowestFirst =
        design.groups().stream()
            .filter(group -> !design.derived(design.termOf(group.start())))
            .sorted(Comparator.comparingInt(Slice::width))
            .toList();
    IntStream.Builder followed = IntStream.builder();
    long count = 0;
    for (Slice group : narrowestFirst) {
      count += group.width();
      if (count <= MOST_FEATURES) {
        group.features().forEach(followed);
      }
    }
    return followed.build().sorted().toArray();
  }

  private static final class Totals implements Serializable {
    private static final long serialVersionUID = 1;
    private final CentralMoments label = new CentralMoments();
    private final CentralMoments[] features;
    private final long[] classes;
    private long rows;

    Totals(int[] followed, int classCount, Iterator<Observation> some) {
      features =
          Stream.generate(CentralMoments::new)
              .limit(followed.length)
              .toArray(CentralMoments[]::new);
      classes = new long[classCount];
      some.forEachRemaining(row -> add(followed, row));
    }

    private void add(int[] followed, Observation row) {
      rows++;
      label.add(row.label);
      if (classes.length > 0) {
        classes[(int) row.label]++;
      }
      SparseVector vector = row.features.toSparse();
      for (int i = 0; i < vector.indices().length; i++) {
        int at = Arrays.binarySearch(followed, vector.indices()[i]);
        if (at >= 0) {
          features[at].add(vector.values()[i]);
        }
      }
    }

    void merge(Totals other) {
      rows += other.rows;
      label.merge(other.label);
      Arrays.setAll(classes, k -> classes[k] + other.classes[k]);
      for (int i = 0; i < features.length; i++) {
        features[i].merge(other.features[i]);
      }
    }
  }
}
