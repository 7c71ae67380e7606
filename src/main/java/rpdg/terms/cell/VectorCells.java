package rpdg.terms.cell;

import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import scala.collection.Iterator;
import scala.collection.Seq;

/** The cells of vector and array columns. */
public final class VectorCells {
  private VectorCells() {}

  /** The cell as an ML vector. A null in an array becomes NaN. */
  public static Vector vector(Object cell) {
    if (cell instanceof Vector vector) {
      return vector;
    }
    if (cell instanceof org.apache.spark.mllib.linalg.Vector old) {
      return old.asML();
    }
    Seq<?> array = (Seq<?>) cell;
    double[] values = new double[array.size()];
    Iterator<?> elements = array.iterator();
    for (int i = 0; i < values.length; i++) {
      values[i] = elements.next() instanceof Number number ? number.doubleValue() : Double.NaN;
    }
    return Vectors.dense(values);
  }

  /** Those of its entries that are not 0. */
  public static IndexedValues entries(Object cell) {
    SparseVector sparse = vector(cell).toSparse();
    return new IndexedValues(sparse.indices(), sparse.values());
  }
}
