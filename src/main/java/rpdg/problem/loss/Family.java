package rpdg.problem.loss;

import java.io.Serializable;

/** A loss as the kernels see it. */
public interface Family extends Serializable {
  static Family of(Loss loss) {
    throw new UnsupportedOperationException();
  }

  static Family multinomial(int classes) {
    throw new UnsupportedOperationException();
  }

  /** Huber's loss, minimised over its scale too. */
  static Family huber(double epsilon) {
    throw new UnsupportedOperationException();
  }
}
