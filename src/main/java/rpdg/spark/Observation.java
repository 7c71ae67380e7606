package rpdg.spark;

import java.io.Serializable;
import org.apache.spark.ml.linalg.Vector;

/** A row to fit or to score. A class, since Spark's Kryo cannot serialise records. */
public final class Observation implements Serializable {
  private static final long serialVersionUID = 1;

  public final Vector features;
  public final double label;
  public final double weight;
  public final double offset;

  /** A hash of the row's value in the fold column, if there is one. */
  public final long group;

  /** The same for the cluster column. */
  public final long cluster;

  public Observation(Vector features, double label, double weight, double offset) {
    this(features, label, weight, offset, 0, 0);
  }

  public Observation(
      Vector features, double label, double weight, double offset, long group, long cluster) {
    this.cluster = cluster;
    this.group = group;
    this.features = features;
    this.label = label;
    this.weight = weight;
    this.offset = offset;
  }

  public Observation withWeight(double other) {
    return new Observation(features, label, other, offset, group, cluster);
  }
}
