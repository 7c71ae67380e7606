package rpdg.data.block;

import rpdg.problem.loss.Batch;
import rpdg.problem.loss.Centre;

/** Works out the centres of a block's rows from their recipe. */
final class Centres {
  record Known(long key, double[] slopes) {}

  private Centres() {}

  static double[] of(Block block, Centre centre) {
    Known known = block.centres;
    if (known != null && known.key == centre.key()) {
      return known.slopes;
    }
    Centre previous = centre.previous();
    Cursor cursor = new Cursor(block, 1);
    cursor.open(block, previous == null ? new double[0] : of(block, previous));
    Batch batch = cursor.batch();
    double[] model = centre.model().get();
    double[] slopes = new double[block.rows];
    for (int first = 0; cursor.next(); first += batch.count) {
      cursor.margins(model);
      for (int r = 0; r < batch.count; r++) {
        slopes[first + r] = centre.before().slope(batch, r);
      }
    }
    block.centres = new Known(centre.key(), slopes);
    return slopes;
  }
}
