package rpdg.spark;

import java.io.Serializable;
import org.apache.spark.ml.linalg.Vector;
import rpdg.problem.entity.Membership;

/** A row to fit or to score. A class, since Spark's Kryo cannot serialise records. */
public final class Observation implements Serializable {
  private static final long serialVersionUID = 1;

  @SuppressWarnings("MutablePublicArray") // It is empty.
  public static final long[] NO_CLUSTERS = new long[0];

  public final Vector features;
  public final double label;
  public final double weight;
  public final double offset;

  /** A hash of the row's value in the fold column, if there is one. */
  public final long group;

  /** The same for each column of clusters. */
  public final long[] clusters;

  public final Membership membership;

  public Observation(Vector features, double label, double weight, double offset) {
    this(features, label, weight, offset, 0, NO_CLUSTERS, Membership.NONE);
  }

  public Observation(
      Vector features,
      double label,
      double weight,
      double offset,
      long group,
      long[] clusters,
      Membership membership) {
    this.features = features;
    this.label = label;
    this.weight = weight;
    this.offset = offset;
    this.group = group;
    this.clusters = clusters;
    this.membership = membership;
  }

  public Observation withFeatures(Vector other) {
    return new Observation(other, label, weight, offset, group, clusters, membership);
  }

  public Observation withWeight(double other) {
    return new Observation(features, label, other, offset, group, clusters, membership);
  }

  public Observation withGroup(long other) {
    return new Observation(features, label, weight, offset, other, clusters, membership);
  }

  public Observation withMembership(Membership other) {
    return new Observation(features, label, weight, offset, group, clusters, other);
  }
}
