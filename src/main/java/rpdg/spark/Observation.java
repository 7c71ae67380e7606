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

  public Observation(Vector features, double label, double weight, double offset) {
    this.features = features;
    this.label = label;
    this.weight = weight;
    this.offset = offset;
  }
}
